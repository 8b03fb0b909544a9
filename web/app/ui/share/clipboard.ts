import { h } from "../../util/dom";

/** Reports whether the text reached the clipboard. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page served over plain HTTP, as on a lab's network, has no clipboard API.
    const focused = document.activeElement as HTMLElement | null;
    const field = h("textarea", { class: "visually-hidden" }, text);
    (document.querySelector("dialog[open]") ?? document.body).append(field);
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    focused?.focus();
    return copied;
  }
}
