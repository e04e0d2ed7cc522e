// A link holds its text in the fragment, which a browser sends to no server.

const PREFIX = "#code=";
/** A short link can stand for a text that fills the memory. */
const MAX_BYTES = 4 << 20;

export async function toFragment(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the fragment holds no text. It fails if the text is damaged or too long. */
export async function fromFragment(fragment: string): Promise<string | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  const packed = new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > MAX_BYTES) throw new RangeError("the text is too long");
      controller.enqueue(chunk);
    },
  });
  const bytes = packed.stream().pipeThrough(new DecompressionStream("deflate-raw"));
  return new Response(bytes.pipeThrough(bounded)).text();
}
