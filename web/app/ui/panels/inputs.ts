import { parseNumber } from "../../client/options";
import { memo } from "../../util/memo";

// Controls follow the options, but only when those change, so that an update never overwrites typing.

const typingPause = 450;
const slidingPause = 90;

/** Calls `commit` on Enter, on leaving the field, and after a pause in typing. */
export function textField(input: HTMLInputElement, commit: (text: string) => void): (value: string) => void {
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

export function numberField(
  input: HTMLInputElement,
  commit: (value: number | null) => void,
): (value: number | null) => void {
  const show = textField(input, (text) => commit(parseNumber(text) ?? null));
  return (value) => show(String(value ?? ""));
}

/** A slider over uneven stops. `amend` is true for all but the first value of one slide. */
export function slider(
  input: HTMLInputElement,
  stops: number[],
  commit: (value: number, amend: boolean) => void,
): (value: number) => void {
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

export function menu<T extends string>(select: HTMLSelectElement, commit: (value: T) => void): (value: T) => void {
  select.addEventListener("change", () => commit(select.value as T));
  return memo((value) => {
    select.value = value;
    // An address may hold a value that the menu does not offer.
    if (select.selectedIndex < 0) select.append(new Option(value, value, false, true));
  });
}

export function checkbox(input: HTMLInputElement, commit: (on: boolean) => void): (on: boolean) => void {
  input.addEventListener("change", () => commit(input.checked));
  return memo((on) => {
    input.checked = on;
  });
}

/** A row of buttons, of which the one with the chosen value is pressed. */
export function segments<T extends string>(group: HTMLElement, commit: (value: T) => void): (value: T) => void {
  const buttons = [...group.querySelectorAll("button")];
  for (const button of buttons) {
    button.addEventListener("click", (event) => {
      event.preventDefault();
      commit(button.value as T);
    });
  }
  return (value) => {
    for (const button of buttons) button.ariaPressed = String(button.value === value);
  };
}
