const PHILIPS_START = `- **The profile must name its \`crystals\`.** The chip calibrates its line oscillator against them, and a wrong line rate
  destroys the line stage. [Import](../import.md) tells you what the original controller said they were.
- It is started [in the datasheet's order](../power.md#chips-that-start-themselves), and stopped softly.
- The datasheet has no initial table, so its nominal values stand in. It labels no curve with its code either, so a geometry
  control may run either way; the alignments find out.
- \`corner\` and \`v-s-correction\` belong to the type of tube. Import them, or set them by eye.
- It has no sound and no cut-off controls. It finds its own black level, which keeps it dark for a second or more after a start.
- \`widescreen\` shows a 16:9 picture at three quarters of the height, and is kept for each input: \`junglectl set widescreen 1 --input av\`.`;

/** What a register table cannot say about each chip. */
export const CHIP_NOTES: Readonly<Partial<Record<string, string>>> = {
  m52779sp: `IF, sound, PAL and NTSC colour, and deflection. SECAM needs an M52325AP beside it.

- It starts with \`videoMute\` and \`hStop\` set. It has no sound mute, so the attenuator goes to 0.
- The figure that decodes the AFT bits is lost. The first scan learns the codes, or \`tuner.aft.codes\` gives them.
- The datasheet gives the cut-offs as 0 in one table and 10H in the initial table, which is the one used.
- The initial table has the RF AGC at its end stop, 0, and the table of default conditions at 32. The chip is booted
  with 0, and \`rf-agc\` is 32 until another value is stored.
- **\`hStop\` holds the line output high**, not low: see [wiring](../wiring.md#m52779sp).
- \`positive-modulation\` is the whole set's. A programme can [have its own](../tuning.md#system-l).
- It gives no delay-line setting for any system, so the three \`luma-delay\` controls all start at the table's.`,

  m52727sp: `PAL and NTSC colour, and deflection, with no IF. SECAM needs an M52325AP beside it.

- It starts with \`videoMute\` set and the attenuator at 0. It cannot stop its line drive: wire \`power.lineDrive\`.
- It reports no sync, so that must come from a pin.
- The datasheet's figure disagrees with its two tables on volume, sharpness, colour and trap fine 1. The tables are used.
- **0BH is the red drive in two places of the datasheet, and the green in three.** Its bits are documented, and its gun is
  not. If \`drive-red\` moves green, put \`"driveRed": {"gun": "green"}\` in the profile's \`fields\`. The control is then
  \`drive-green\`, and keeps its value; flash and backups go on calling it \`drive-red\`.
- \`idAdjust\` is documented only as a DC level at a pin. That it moves the ident threshold is a guess, on which
  \`align id-adjust\` rests.
- \`switchK\` stands only in the list of standard conditions, with no bit and no function. It stays 0.
- **Never raise the deflection supply alone**: see [wiring](../wiring.md#m52727sp).
- Code for the sibling M61203BFP, in \`kfix/Mitsu_NTSC_Jungle_MITM\` on GitHub, has the same places for \`peakAcl\` and
  \`lumaDelayFine\` in 02H, \`ycInput\`, \`blackStretch\` and \`externalVideo\` in 06H, and \`afcGain\`, \`service\` and \`vPhase\` in
  13H. That supports them, and does not confirm them. It differs in the rest of 02H, and its 13H D4 switches the line output.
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
- 00H goes first, because it enables the mutes; it then starts with both set.
- The address is a guess. If a capture shows another, give it as the profile's \`chipAddress\`.
- A field with no known place is written only if the profile's \`fields\` gives it one. \`overshootSelect\`, \`hLockVDetect\`,
  \`videoLevelOffset\`, \`ifTest\` and \`overModulationLevel\` are listed after the fields of 1FH, and may lie above it. A profile can
  place such a field as far up as 2FH; no other register above 1FH is written.
- \`trap-bypass\`, \`non-standard\` and \`second-sound\` are kept for each input. \`non-standard\` is the top bit of \`countDown\`.
  \`second-sound\` has no effect on a programme whose sound is not at 5.5 MHz.
- Where the lists of descriptions disagree with the map and the truth tables (the widths of \`osdContrast\`,
  \`filterSystem\` and \`countDown\`, the order of \`ifSystem\`, the initial \`osdContrast\`), the latter are used.
- It cannot see a subcarrier, so colour is reported as unknown and the trap follows the field rate.
- It cannot stop its line drive: wire \`power.lineDrive\`.`,

  tda8376: `PAL and NTSC colour, and deflection with east-west correction, with no IF. SECAM needs a TDA8395 beside it.
The source is Philips's objective specification of January 1996, which is whole.

${PHILIPS_START}
- For a **TDA8376A**, put \`"variant": "tda8376a"\` in the profile. The chip says which it is, and the set does not start if the
  profile disagrees. The A has spare registers at 14H and 15H, and \`v-zoom\` at 16H in place of \`expand\` and \`compress\`. Its width goes down to 65%.`,

  tda8366: `IF, PAL and NTSC colour, and deflection with east-west correction. SECAM needs a TDA8395 beside it.

- **Its map is second-hand**, from \`I2C.LST\` in Ralf Brown's Interrupt List, and its ranges, start and protection are taken to be the
  [TDA8376](tda8376.md)'s. A profile must set \`acceptInferredLayout\`. Confirm the layout by importing a capture of the original controller.
- That list calls crystal code 2 one of 3.58 MHz, and pairs SECAM with negative modulation. Both are taken to be slips.
- It does not echo its crystal bits, so they are rewritten every 36 ms.
${PHILIPS_START}`,
};
