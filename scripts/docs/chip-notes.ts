/** What a register table cannot say about each chip. */
export const CHIP_NOTES: Readonly<Partial<Record<string, string>>> = {
  m52779sp: `IF, sound, PAL and NTSC colour, and deflection. SECAM needs an M52325AP beside it.

- It starts with \`videoMute\` and \`hStop\` set. It has no sound mute, so the attenuator goes to 0.
- The figure that decodes the AFT bits is lost. The first scan learns the codes, or \`tuner.aft.codes\` gives them.
- The datasheet gives the cut-offs as 0 in one table and 10H in the initial table, which is the one used.
- It gives no delay-line setting for any system, so the three \`luma-delay\` controls all start at the table's.`,

  m52727sp: `PAL and NTSC colour, and deflection, with no IF. SECAM needs an M52325AP beside it.

- It starts with \`videoMute\` set and the attenuator at 0. It cannot stop its line drive: wire \`power.lineDrive\`.
- It reports no sync, so that must come from a pin.
- The datasheet's figure disagrees with its two tables on volume, sharpness, colour and trap fine 1, and calls
  0BH the green drive. The tables are used.
- The datasheet warns that the killer can misbehave with a forced system and no burst.`,

  m52300bsp: `NTSC colour and deflection, with no IF and no sound.

- It has no initial table; the datasheet's standard test conditions stand in. Their H phase and cut-offs are at the
  ends of their ranges, so the controls' defaults replace them before the picture is shown.
- It has no mute bit and is blanked by the three colour switches. **Their polarity is guessed**, and one row of test
  conditions prints "OFF 1" and "ON 0", which may mean the opposite. Confirm it before the tube is connected.
- It cannot stop its line drive: wire \`power.lineDrive\`. Sync comes from its pin 3.
- It cannot be read, so colour and field rate are reported as unknown, and it uses the 60 Hz geometry.`,

  la76850: `IF, sound, black-and-white video and deflection.

- **The datasheet's page with the address, 00H to 0FH and the status order is missing.** A profile must set
  \`acceptInferredLayout\` before the chip is driven. Confirm the layout by importing a capture of the original controller.
- 00H goes first, because it enables the mutes; it then starts with both set. Nothing is written above 1FH.
- A field with no known place is written only if the profile's \`fields\` gives it one.
- Where the lists of descriptions disagree with the map and the truth tables (the widths of \`osdContrast\`,
  \`filterSystem\` and \`countDown\`, the order of \`ifSystem\`, the initial \`osdContrast\`), the latter are used.
- It cannot see a subcarrier, so colour is reported as unknown and the trap follows the field rate.
- It cannot stop its line drive: wire \`power.lineDrive\`.`,
};
