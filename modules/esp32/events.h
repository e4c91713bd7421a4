#pragma once

// `EVENT` in events.ts has the same numbers.
enum { EVENT_SERIAL, EVENT_INFRARED, EVENT_GUARD, EVENT_COUNT };

// From an interrupt, during a flash erase too. The script is told as soon as it listens.
void raiseEvent(int event);

// From the script, before it looks at what the event stands for.
void clearEvent(int event);
