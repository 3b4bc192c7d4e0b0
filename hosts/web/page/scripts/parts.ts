/** The elements of `index.html`. */

function part<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${id}`);
  return element;
}

export const stage = part("stage", HTMLElement);
export const notice = part("notice", HTMLElement);
export const busy = part("busy", HTMLElement);
export const fileChooser = part("files", HTMLInputElement);
export const folderChooser = part("folder", HTMLInputElement);
export const typing = part("typing", HTMLInputElement);
export const mirror = part("controls", HTMLElement);
export const news = part("news", HTMLElement);
