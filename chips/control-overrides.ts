import type { FieldOverrides } from "./chip.js";
import type { Driver } from "./driver.js";

/** The driver with the controls that follow from a profile's corrections: a drive is named after the gun that it moves. */
export function overrideControls(driver: Driver, overrides: FieldOverrides): Driver {
  if (Object.keys(overrides).length === 0) return driver;
  const controls = driver.controls.map((control) => {
    const { gun, initial } = overrides[control.fields[0]] ?? {};
    if (gun && driver.map.fields[control.fields[0]].guns)
      return { ...control, name: `drive-${gun}`, meaning: `${gun} gain`, storedAs: control.name };
    return control.followsProfile && initial ? { ...control, initial } : control;
  });
  return { ...driver, controls };
}
