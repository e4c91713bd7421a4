import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { SimulatedConnection } from "../simulation/simulated-connection.js";
import { readScene } from "../tube/scene.js";
import { FRAME_MS, Screen, SCREEN_PIXELS } from "../tube/screen.js";
import { keyboardAsRemote } from "./remote-keys.js";

export function Tube({
  simulation: { set, surroundings, handset },
}: {
  simulation: SimulatedConnection;
}): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const ledOn = useSignal(false);
  const caption = useSignal("");
  useEffect(() => {
    const screen = new Screen(canvas.current!);
    const stillness = matchMedia("(prefers-reduced-motion: reduce)");
    const timer = setInterval(() => {
      if (document.hidden) return;
      screen.show(readScene(set, surroundings), !stillness.matches);
      ledOn.value = set.ledOn;
      caption.value = !set.pluggedIn ? "unplugged" : set.supplyOn && !set.tube.lit ? "warming up" : "";
    }, FRAME_MS);
    return () => clearInterval(timer);
  }, [set]);
  return (
    <figure class="cabinet" tabIndex={0} {...keyboardAsRemote(handset)}>
      <canvas ref={canvas} {...SCREEN_PIXELS} role="img" aria-label="The simulated tube" />
      <figcaption>
        <span>{set.chassis.chip.toUpperCase()}</span>
        <span>{caption.value}</span>
        <span
          class={ledOn.value ? "led lit" : "led"}
          role="img"
          aria-label={`The LED is ${ledOn.value ? "on" : "off"}`}
        />
      </figcaption>
    </figure>
  );
}
