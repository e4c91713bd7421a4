/** What an owner must know before opening a set. The guide, the wiring sheet and the manual all give these. */
export const SAFETY_RULES: readonly (readonly [rule: string, why: string])[] = [
  [
    "The chassis may be live.",
    "Some are connected straight to the mains, whichever way the plug is turned, so work through an isolation " +
      "transformer. The tube holds up to 35 kV, and keeps it when unplugged. If you do not already repair televisions, " +
      "get help from someone who does.",
  ],
  [
    "In such a set the ESP32's ground and its USB socket are live too.",
    "Install the firmware with the board out of the set. Once it is fitted, connect a computer or a logic analyser only " +
      "through an isolator that is rated for the mains.",
  ],
  [
    "X-ray and over-current shutdown stay in hardware.",
    "Let the firmware watch those circuits, and never route them through it.",
  ],
  [
    "Give the ESP32 a supply of its own.",
    "It must be there in standby, and must not sag when the relay or the degaussing coil switches. The old " +
      "controller's standby rail is unlikely to give enough current.",
  ],
];
