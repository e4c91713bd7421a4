/** Files in the shape that a Flipper Zero saves. */

const fourBytes = (value) =>
  value.toString(16).toUpperCase().padStart(8, "0").match(/../g).reverse().join(" ");

export const parsed = (name, protocol, address, command) =>
  `# \nname: ${name}\ntype: parsed\nprotocol: ${protocol}\naddress: ${fourBytes(address)}\ncommand: ${fourBytes(command)}\n`;

export const raw = (name, timingsUs) =>
  `# \nname: ${name}\ntype: raw\nfrequency: 38000\nduty_cycle: 0.330000\ndata: ${timingsUs.join(" ")}\n`;

export const flipperFile = (...signals) => `Filetype: IR signals file\nVersion: 1\n${signals.join("")}`;
