import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import sinon from "sinon";
import { MAX_PHOTO_BYTES } from "../../junglectl/photo/file-kind.js";
import { parsePhoneAddress } from "../../junglectl/server/phone-address.js";
import { MAX_PHOTOS_A_MINUTE, PhoneDoor } from "../../junglectl/server/phone-door.js";
import { toPng } from "./photo-file.js";
import { useServe } from "../page/served.js";
import { useCommandLine } from "../support/cli.js";

const PHOTO = toPng({ width: 2, height: 2, data: new Uint8ClampedArray(16) });
const send = (url, body = PHOTO) => fetch(url, { method: "POST", body });
const statusOf = async (answer) => (await answer).status;

describe("the door for a phone", () => {
  let door;
  let url;
  beforeEach(async () => {
    door = new PhoneDoor(parsePhoneAddress("127.0.0.1"), 5);
    ({ url } = await door.open());
  });
  afterEach(() => {
    sinon.restore();
    door.close();
  });

  it("offers the camera, hands a photo on, and tells the phone what became of it", async () => {
    assert.match(await (await fetch(url)).text(), /capture="environment"/);
    const taken = door.inbox.next(new AbortController().signal);
    const answer = send(url);
    assert.deepEqual([...(await taken)], [...PHOTO]);
    door.inbox.answer({ isGood: false, text: "<b>too blurred</b>" });
    const response = await answer;
    assert.deepEqual(
      [response.status, response.headers.get("content-type"), await response.text()],
      [422, "text/plain; charset=utf-8", "<b>too blurred</b>"],
    );
  });

  it("needs the secret, and has nothing else behind it", async () => {
    for (const other of [new URL("/", url), url.slice(0, -1), `${url}/bridge/send`, new URL("/page.js", url)])
      assert.deepEqual(
        [await statusOf(fetch(other)), await statusOf(send(other))],
        [403, 403],
        String(other),
      );
    assert.equal(await statusOf(fetch(url, { method: "PUT", body: PHOTO })), 405);
    assert.equal(await statusOf(send(url, "power on\n")), 415);
  });

  it("expires, and a new code voids the old", async () => {
    const renewed = (await door.open()).url;
    assert.equal(await statusOf(send(new URL(new URL(url).pathname, renewed))), 403);
    assert.equal(await statusOf(send(renewed)), 200);
    sinon.useFakeTimers({ now: Date.now() + 5 * 60_000, toFake: ["Date"] });
    assert.deepEqual([await statusOf(send(renewed)), door.code], [403, null]);
  });

  it("refuses a photo past the limit before it is sent, and too many in a minute", async () => {
    const large = request(url, { method: "POST", headers: { "content-length": MAX_PHOTO_BYTES + 1 } });
    large.flushHeaders();
    assert.equal((await once(large, "response"))[0].statusCode, 413);
    large.on("error", () => {}).destroy();
    for (let count = 0; count < MAX_PHOTOS_A_MINUTE; count++) assert.equal(await statusOf(send(url)), 200);
    assert.equal(await statusOf(send(url)), 429);
  });
});

describe("--phone", () => {
  const cli = useCommandLine();
  const serve = useServe();

  it("takes one address, and never all of them", () => {
    assert.deepEqual(parsePhoneAddress("[::1]:9000"), { host: "::1", tcpPort: 9000 });
    for (const given of ["0.0.0.0", "::", "[::]:80", "::ffff:0.0.0.0", "phone.invalid", ""])
      assert.throws(() => parsePhoneAddress(given), /this computer's IP address/, given);
    cli.refuses("serve --phone", 2, /this computer's IP address/);
    cli.refuses("serve --phone-minutes 5", 2, /only with --phone/);
  });

  it("is off unless it is asked for", async () => {
    const { address } = await serve();
    const headers = { origin: new URL(address).origin };
    assert.equal(await statusOf(fetch(`${address}phone/renew`, { method: "POST", headers })), 404);
  });
});
