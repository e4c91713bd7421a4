// The SDK's SHA-256 without its Digest class, which brings five ciphers and five more hashes into the image.

#include "xsmc.h"

#include "fips180.h"

static void *buffer(xsMachine *the, xsSlot *slot, size_t bytes)
{
  void *data;
  xsUnsignedValue length;
  xsmcGetBufferWritable(*slot, &data, &length);
  if (length < bytes)
    xsRangeError("too short");
  return data;
}

void jungle_startSha256(xsMachine *the)
{
  sha256_create(xsmcSetArrayBuffer(xsResult, NULL, sizeof(struct sha256)));
}

void jungle_addToSha256(xsMachine *the)
{
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  sha256_update(buffer(the, &xsArg(0), sizeof(struct sha256)), bytes, length);
}

void jungle_endSha256(xsMachine *the)
{
  uint8_t digest[SHA256_DGSTSIZE];
  sha256_fin(buffer(the, &xsArg(0), sizeof(struct sha256)), digest);
  xsmcSetArrayBuffer(xsResult, digest, sizeof(digest));
}
