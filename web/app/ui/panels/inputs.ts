import { parseNumber } from "../../client/options";
import { find, h } from "../../util/dom";
import { memo } from "../../util/memo";

// Controls follow the options, but only when those change, so that an update never overwrites typing.

const typingPause = 450;
const slidingPause = 90;

/** Calls `commit` on Enter, on leaving the field, and after a pause in typing. */
export function textField(selector: string, commit: (text: string) => void): (value: string) => void {
  const input = find<HTMLInputElement>(selector);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const finish = (valid: boolean) => {
    clearTimeout(timer);
    timer = undefined;
    if (!valid) return;
    commit(input.value);
  };
  input.addEventListener("input", () => {
    clearTimeout(timer);
    // An emptied field is most often about to be filled again.
    timer = setTimeout(() => input.value !== "" && finish(input.checkValidity()), typingPause);
  });
  input.addEventListener("change", () => finish(input.reportValidity()));
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    finish(input.reportValidity());
  });
  return memo((value) => {
    const typing = timer !== undefined && document.activeElement === input;
    if (!typing) input.value = value;
  });
}

export function numberField(selector: string, commit: (value: number | null) => void): (value: number | null) => void {
  const show = textField(selector, (text) => commit(parseNumber(text) ?? null));
  return (value) => show(String(value ?? ""));
}

/** A slider over uneven stops. `amend` is true for all but the first value of one slide. */
export function slider(
  selector: string,
  stops: number[],
  commit: (value: number, amend: boolean) => void,
): (value: number) => void {
  const input = find<HTMLInputElement>(selector);
  Object.assign(input, { min: 0, max: stops.length - 1 });
  let timer: ReturnType<typeof setTimeout> | undefined;
  let sliding = false;
  const send = (last: boolean) => {
    clearTimeout(timer);
    commit(stops[input.valueAsNumber], sliding);
    sliding = !last;
  };
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => send(false), slidingPause);
  });
  input.addEventListener("change", () => send(true));
  return memo((value) => {
    input.ariaValueText = String(value);
    const gaps = stops.map((stop) => Math.abs(stop - value));
    if (!sliding) input.valueAsNumber = gaps.indexOf(Math.min(...gaps));
  });
}

export type Choice = [value: string, text: string];

/** Without `choices` the menu keeps those that the server gave it. */
export function menu<T extends string>(selector: string, commit: (value: T) => void, choices?: Choice[]) {
  const select = find<HTMLSelectElement>(selector);
  if (choices) select.replaceChildren(...choices.map(([value, text]) => h("option", { value }, text)));
  select.addEventListener("change", () => commit(select.value as T));
  return memo((value: T) => {
    select.value = value;
  });
}
