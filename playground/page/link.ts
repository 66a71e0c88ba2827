// A draft in the fragment of an address, which a browser never sends to the server.

import { BLANK, type Draft, isDraft } from "./draft";
import { pack, unpack } from "./packing";

/** A short link could otherwise unpack to gigabytes. */
const MOST_BYTES = 1 << 24;

export async function fragmentOf(draft: Draft): Promise<string> {
  return `#${await pack(JSON.stringify(draft))}`;
}

/** Gives nothing for a damaged link. */
export async function draftIn(fragment: string): Promise<Draft | undefined> {
  let size = 0;
  const limiter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MOST_BYTES) controller.error();
      else controller.enqueue(chunk);
    },
  });
  try {
    const fields = await new Response(unpack(fragment.slice(1)).pipeThrough(limiter)).json();
    const draft: Record<string, unknown> = { ...BLANK, text: undefined, ...fields };
    return isDraft(draft) ? draft : undefined;
  } catch {
    return undefined;
  }
}
