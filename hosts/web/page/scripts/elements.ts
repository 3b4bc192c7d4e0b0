/** The elements of `index.html`. */

function elementById<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${id}`);
  return element;
}

export const stage = elementById("stage", HTMLElement);
export const notice = elementById("notice", HTMLElement);
export const busy = elementById("busy", HTMLElement);
export const fileChooser = elementById("files", HTMLInputElement);
export const folderChooser = elementById("folder", HTMLInputElement);
export const textField = elementById("typing", HTMLInputElement);
export const controlLayer = elementById("controls", HTMLElement);
export const news = elementById("news", HTMLElement);
