// Conveniences for the pages around the viewer. Each works without them, as a plain form.
import { previewColumns } from "../ui/home/columns";
import { easeUpload } from "../ui/home/upload";

document.documentElement.classList.add("script");

const upload = document.forms.namedItem("upload");
if (upload) easeUpload(upload);

const columns = document.forms.namedItem("columns");
if (columns) previewColumns(columns);
