// Works guard-core.c from lines of a letter and five numbers, and answers those that ask something.

#include <stdio.h>

#include "guard-core.h"

int main(void)
{
  Guard guard;
  uint32_t levels[GUARD_BANKS];
  unsigned a, b, c, d, e;
  for (char command; scanf(" %c %u %u %u %u %u", &command, &a, &b, &c, &d, &e) == 6;) {
    switch (command) {
    case 'n': guardReset(&guard); break;
    case 'w': guardWatch(&guard, a, b, c, d, e); break;
    case 'h': guardHold(&guard, a, b); break;
    case 'a': guardArm(&guard); break;
    case 'r': guardRenew(&guard); break;
    case 'e': guardExcuse(&guard, a, b); break;
    case 'q': printf("allows %d\n", guardAllows(&guard, a, b)); break;
    case 'd': printf("verdict %d\n", guardDisarm(&guard)); break;
    case 'o':
      printf("off %u %u %u %u\n", guard.offLow[0], guard.offLow[1], guard.offHigh[0], guard.offHigh[1]);
      break;
    case 't':
      // As on the device, a bank with nothing watched is not read.
      levels[0] = guard.watched[0] ? a : 0;
      levels[1] = guard.watched[1] ? b : 0;
      for (unsigned tick = 0; tick < c; tick++) {
        if (guardTick(&guard, levels))
          printf("latched %u\n", tick);
      }
      printf("armed %d\n", guard.armed);
      break;
    default: return 1;
    }
  }
  return 0;
}
