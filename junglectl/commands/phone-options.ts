import type { Command } from "commander";
import { parseWhole } from "../../modules/console/arguments.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { parsePhoneAddress } from "../server/phone-address.js";
import { DEFAULT_MINUTES, PhoneDoor } from "../server/phone-door.js";

const MAX_MINUTES = 240;

export interface PhoneOptions {
  readonly phone?: string | true;
  readonly phoneMinutes?: number;
}

export function addPhoneOptions(command: Command): Command {
  return command
    .option("--phone [address]", "take photos from a phone, on this IP address of the computer (and :PORT)")
    .option("--phone-minutes <n>", `how long the phone's code lasts (default: ${DEFAULT_MINUTES})`, (text) =>
      parseWhole("--phone-minutes", text, 1, MAX_MINUTES),
    );
}

/** It does not listen until it is opened. */
export function doorFor({ phone, phoneMinutes }: PhoneOptions): PhoneDoor | undefined {
  if (phone !== undefined) return new PhoneDoor(parsePhoneAddress(phone), phoneMinutes);
  if (phoneMinutes !== undefined) throw wrongUse("--phone-minutes works only with --phone");
  return undefined;
}
