/** All that a phone is shown: one button, and what became of its photo. */
import { createHash } from "node:crypto";
import { MAX_PHOTO_BYTES } from "../photo/file-kind.js";
import { SECURITY_HEADERS } from "./guard.js";

export const TOO_LARGE = "the photo is too large; lower the camera's resolution";

const STYLE = `
html { color-scheme: dark; background: #121619; color: #dde4e8; font: 1.125rem/1.45 system-ui, sans-serif; }
body { max-width: 28rem; margin: 0 auto; padding: 1rem 1.25rem; }
h1 { font-size: 1.4rem; }
ul { padding-left: 1.2rem; color: #96a3ac; }
label { display: block; padding: 1.5rem; border-radius: 0.6rem; background: #6fd3a8; color: #08150f; font-weight: 600; text-align: center; }
label:has(:disabled) { opacity: 0.45; }
label:has(:focus-visible) { outline: 3px solid #dde4e8; }
input { position: absolute; width: 1px; opacity: 0; }
p { white-space: pre-line; overflow-wrap: anywhere; color: #6fd3a8; }
p.problem { color: #ff9088; }
`;

const SCRIPT = `
const input = document.querySelector("input");
const outcome = document.querySelector("p");
function tell(text, isGood) {
  outcome.textContent = text[0].toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
  outcome.className = isGood ? "" : "problem";
}
input.onchange = async () => {
  const [photo] = input.files;
  if (!photo) return;
  input.disabled = true;
  try {
    if (photo.size > ${MAX_PHOTO_BYTES}) return tell("${TOO_LARGE}");
    tell("sending and measuring...", true);
    const response = await fetch(location.pathname, { method: "POST", body: photo });
    tell(await response.text(), response.ok);
  } catch {
    tell("the computer does not answer; the code may have expired");
  } finally {
    input.value = "";
    input.disabled = false;
  }
};
`;

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

export const PHONE_HEADERS = {
  ...SECURITY_HEADERS,
  "Content-Security-Policy": SECURITY_HEADERS["Content-Security-Policy"]
    .replace("script-src 'self'", `script-src ${hashOf(SCRIPT)}`)
    .replace("style-src 'self'", `style-src ${hashOf(STYLE)}`),
  // The page's address is the secret.
  "Referrer-Policy": "same-origin",
};

export const PHONE_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Jungle camera</title>
<style>${STYLE}</style>
<h1>Photograph the crosshatch</h1>
<ul>
<li>Stand 1 to 2 m away, straight in front of the screen.</li>
<li>Show the whole screen, with some cabinet all round.</li>
<li>Leave a light on, and the flash off.</li>
</ul>
<label>Take a photo<input type="file" accept="image/*" capture="environment"></label>
<p role="status"></p>
<script>${SCRIPT}</script>
</html>
`;
