/** Shows what a choice of columns gives as soon as it is made, keeping the focus where it is. */
export function previewColumns(form: HTMLFormElement): void {
  let latest: AbortController | undefined;
  form.addEventListener("change", async () => {
    latest?.abort();
    latest = new AbortController();
    const { signal } = latest;
    const address = new URL(form.action);
    for (const [name, value] of new FormData(form)) address.searchParams.set(name, String(value));

    const page = await fetch(address, { signal })
      .then((response) => response.text())
      .catch(() => "");
    if (signal.aborted) return;
    const next = new DOMParser().parseFromString(page, "text/html").forms.namedItem(form.id);
    if (!next) {
      location.assign(address); // whatever went wrong, that page says so
      return;
    }
    const focused = document.activeElement?.id;
    form.replaceChildren(...next.childNodes);
    if (focused) document.getElementById(focused)?.focus();
    history.replaceState(null, "", address);
  });
}
