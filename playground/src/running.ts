import { byId, element, hint } from "./dom.ts";
import { type Engine, messageOf, Stopped } from "./engine.ts";
import { showPanel } from "./tabs.ts";

let runs = 0;

export async function run(engine: Engine, text: string): Promise<void> {
  const [output, outcome, number] = [byId("output"), byId("outcome"), ++runs];
  output.replaceChildren();
  outcome.replaceChildren(hint("Running…"));
  showPanel("output-panel");
  engine.onPrint = (printed): void => output.append(printed);
  const ending = await engine.call("run", text).then(
    () => hint(output.textContent ? "Finished." : "Finished. The program printed nothing."),
    (error: unknown) =>
      element("pre", error instanceof Stopped ? "hint" : "card error", messageOf(error)),
  );
  if (number === runs) outcome.replaceChildren(ending);
}
