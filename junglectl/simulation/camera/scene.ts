/** Everything that a photo of a tube depends on. Light is linear, and 1 fills the camera's sensor. */
import type { PictureMap } from "./picture-map.js";

export type Colour = readonly [red: number, green: number, blue: number];

export interface Pattern {
  /** Cells. */
  readonly columns: number;
  readonly rows: number;
  /** Of the beam's spot at half its brightness, in percent of the picture's height. */
  readonly lineWidthPercent: number;
  /** Black for a picture with no grid. */
  readonly line: Colour;
  readonly background: Colour;
  /** In picture heights, or 0 for no circle. */
  readonly circleRadius: number;
  /** At the centre of every cell, or only at the picture's. */
  readonly dots: "none" | "cells" | "centre";
  /** The outermost cells may have lines of another colour, or be filled with it. */
  readonly border?: { readonly colour: Colour; readonly filled: boolean };
  readonly scanLines: number;
  /** 0 where the scan lines merge, 1 where they have black between them. */
  readonly scanLineDepth: number;
}

export interface Cabinet {
  readonly screenWidthM: number;
  readonly glassRadiusM: number;
  /** A Trinitron's face is straight from top to bottom. */
  readonly face: "sphere" | "cylinder";
  /** In screen heights. */
  readonly cornerRadius: number;
  readonly bezelWidth: number;
  readonly bezel: Colour;
  /** The unlit phosphor, under the room's light. */
  readonly glass: Colour;
  readonly wall: Colour;
}

/** A window with four panes, mirrored in the glass. Places and sizes are shares of the screen. */
export interface Reflection {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly softness: number;
  readonly light: number;
}

/** The part of a field that the shutter missed, in shares of the screen's height. A rolling shutter slants it. */
export interface ShutterBand {
  readonly y: number;
  readonly height: number;
  readonly slant: number;
  /** How much of the picture's light is lost there. */
  readonly depth: number;
}

export interface Pose {
  readonly distanceM: number;
  /** Where the camera stands, to the right of the tube's axis and below it. */
  readonly rightDegrees: number;
  readonly belowDegrees: number;
  readonly rollDegrees: number;
  /** How much of the frame the screen spans, in the direction where it is tighter. */
  readonly fill: number;
  /** What the camera points at, in shares of the screen from its centre. */
  readonly aimX: number;
  readonly aimY: number;
}

export interface Sensor {
  /** Of the upright photo. */
  readonly width: number;
  readonly height: number;
  /** Standard deviations across and down the photo, in percent of the screen's width. Shake makes them differ. */
  readonly blurXPercent: number;
  readonly blurYPercent: number;
  /** The share of the light that is lost in the frame's corners. */
  readonly vignetting: number;
  /** How far the lens has moved the frame's corners outwards, in percent. */
  readonly distortionPercent: number;
  /** The standard deviation of the noise, in levels of 255. */
  readonly noise: number;
}

export interface Scene {
  /** For the noise and the room behind the set. */
  readonly seed: number;
  readonly map: PictureMap;
  readonly pattern: Pattern;
  readonly cabinet: Cabinet;
  readonly reflection?: Reflection;
  readonly band?: ShutterBand;
  readonly pose: Pose;
  readonly sensor: Sensor;
}

/** RGBA, row by row from the top left. */
export interface Photo {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}
