/** Lets a graph be dropped or pasted anywhere on the page, and sends a file as soon as it is chosen. */
export function easeUpload(form: HTMLFormElement): void {
  const file = part(form, "[name=file]", HTMLInputElement);
  const nodes = part(form, "[name=nodes]", HTMLInputElement);
  const text = part(form, "[name=text]", HTMLTextAreaElement);
  const more = part(form, "#more", HTMLDetailsElement);
  const prompt = part(form, "#prompt", HTMLElement);
  const problem = part(form, "#problem", HTMLElement);
  const invitation = [...prompt.childNodes];

  const chosenNames = () => [...(file.files ?? [])].map(({ name }) => name).join(" and ");
  const showChoice = () => prompt.replaceChildren(...(chosenNames() ? [chosenNames()] : invitation));

  function chosen(): void {
    showChoice();
    // With the other fields open, the user may still want to add a vertex table.
    if (file.files?.length && !more.open) form.requestSubmit();
  }

  function take(files: FileList): void {
    file.files = files;
    chosen();
  }

  file.addEventListener("change", chosen);
  onDrop(nodes, take);

  document.addEventListener("paste", ({ clipboardData, target }) => {
    if (!clipboardData || target === text) return;
    if (clipboardData.files.length > 0 && !clipboardData.types.includes("text/plain")) {
      take(clipboardData.files);
    } else if (clipboardData.getData("text/plain").trim()) {
      // The user sees it first, since a clipboard may hold anything.
      text.value = clipboardData.getData("text/plain");
      more.open = true;
      part(form, ".send", HTMLButtonElement).focus();
    }
  });

  form.addEventListener("submit", (event) => {
    const size = [...(file.files ?? []), ...(nodes.files ?? [])].reduce((sum, { size }) => sum + size, 0);
    problem.hidden = size <= Number(form.dataset.most);
    if (problem.hidden) {
      form.ariaBusy = "true";
      prompt.textContent = `Reading ${chosenNames() || "the text"}…`;
      return;
    }
    // The server would refuse it too, but a browser may show that as a broken connection.
    event.preventDefault();
    problem.textContent = `The upload is larger than ${form.dataset.mostText}, the limit set by --max-upload.`;
    file.value = "";
    showChoice();
  });

  // Back restores the page as it was left: busy, and with a file selected that would fire no change event.
  addEventListener("pageshow", () => {
    if (!form.ariaBusy) return;
    form.ariaBusy = null;
    file.value = "";
    showChoice();
  });
}

/** Takes files dropped anywhere but on one field, which the browser fills by itself. */
function onDrop(except: HTMLElement, take: (files: FileList) => void): void {
  const wanted = (event: DragEvent) => event.target !== except && Boolean(event.dataTransfer?.types.includes("Files"));
  const highlight = (on: boolean) => document.body.classList.toggle("dragging", on);
  document.addEventListener("dragover", (event) => {
    if (highlight(wanted(event))) event.preventDefault();
  });
  document.addEventListener("dragleave", () => highlight(false));
  document.addEventListener("drop", (event) => {
    highlight(false);
    if (!wanted(event) || !event.dataTransfer) return;
    event.preventDefault();
    take(event.dataTransfer.files);
  });
}

function part<T extends Element>(form: HTMLFormElement, selector: string, type: new () => T): T {
  const element = form.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the upload form has no ${selector}`);
  return element;
}
