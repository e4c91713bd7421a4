/** What a photo's figures should be, and what they mean to the solver. */
import type { RasterQuantity } from "../../chips/chip.js";
import type { RasterErrors } from "../../modules/alignment/closed-loop.js";
import type { PictureFigures } from "../photo/figures.js";

export type FigureName = keyof typeof FIGURES;

interface Figure {
  readonly label: string;
  readonly unit: "%" | "°";
  /** A figure further than this from its target is worth telling of. */
  readonly tolerance: number;
  /** What a control must move to mend it. */
  readonly quantity?: RasterQuantity;
  /** What mends it on a set that has no such control. */
  readonly remedy: string;
}

export const FIGURES = {
  widthPercent: {
    label: "Width",
    unit: "%",
    tolerance: 1,
    quantity: "width",
    remedy: "look for a width coil or potentiometer on the chassis, and check B+",
  },
  heightPercent: {
    label: "Height",
    unit: "%",
    tolerance: 1,
    quantity: "height",
    remedy: "turn the chassis's V size potentiometer",
  },
  centreXPercent: {
    label: "Centre across",
    unit: "%",
    tolerance: 1,
    quantity: "horizontal",
    remedy: "use the chassis's H centre potentiometer or link",
  },
  centreYPercent: {
    label: "Centre down",
    unit: "%",
    tolerance: 1,
    quantity: "centre",
    remedy: "use the chassis's V centre potentiometer or switch",
  },
  linearityPercent: {
    label: "Vertical linearity",
    unit: "%",
    tolerance: 3,
    quantity: "linearity",
    remedy: "turn the V linearity potentiometer, or check the vertical stage's electrolytic capacitors",
  },
  pincushionPercent: {
    label: "Pincushion",
    unit: "%",
    tolerance: 1,
    quantity: "pincushion",
    remedy: "look for an east-west potentiometer on the chassis",
  },
  trapeziumPercent: {
    label: "Trapezium",
    unit: "%",
    tolerance: 1,
    quantity: "trapezium",
    remedy: "look for a keystone potentiometer, or check that the yoke sits square",
  },
  rotationDegrees: {
    label: "Rotation",
    unit: "°",
    tolerance: 0.5,
    remedy:
      "it is the yoke's, which is turned on the tube's neck with the set unplugged and the tube discharged",
  },
} as const satisfies Partial<Record<keyof PictureFigures, Figure>>;

export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

export type Targets = Readonly<Record<FigureName, number>>;

/** The least change of each quantity that a photo shows for sure. */
export const RESOLUTION: RasterErrors = {
  height: 0.004,
  centre: 0.003,
  horizontal: 0.003,
  linearity: 0.01,
  width: 0.004,
  pincushion: 0.004,
  trapezium: 0.004,
};

export function quantityOf(name: FigureName): RasterQuantity | undefined {
  return (FIGURES[name] as Figure).quantity;
}

export function showFigure(name: FigureName, value: number): string {
  return `${(Math.round(10 * value) / 10 + 0).toFixed(1)}${FIGURES[name].unit}`;
}

/** `overscanPercent` of the picture is to be hidden at each edge. */
export function targetsFor(figures: PictureFigures, overscanPercent: number): Targets {
  const sizePercent = 100 / (1 - (2 * overscanPercent) / 100);
  return {
    widthPercent: sizePercent,
    heightPercent: sizePercent,
    centreXPercent: 0,
    // As much is to be hidden at the top as at the bottom, and a taller top half then puts the middle lower.
    centreYPercent: (figures.heightPercent * figures.linearityPercent) / 400,
    linearityPercent: 0,
    pincushionPercent: 0,
    trapeziumPercent: 0,
    rotationDegrees: 0,
  };
}

export function errorsOf(figures: PictureFigures, targets: Targets): RasterErrors {
  const inPictures = (name: FigureName): number => (figures[name] - targets[name]) / targets.heightPercent;
  return {
    height: inPictures("heightPercent"),
    centre: inPictures("centreYPercent"),
    horizontal: inPictures("centreXPercent"),
    width: inPictures("widthPercent"),
    pincushion: figures.pincushionPercent / 100,
    trapezium: figures.trapeziumPercent / 100,
    linearity: (200 + figures.linearityPercent) / (200 - figures.linearityPercent) - 1,
  };
}
