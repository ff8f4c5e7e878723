// Waits for each new version of the page and swaps it in.
async function follow() {
  const offline = document.getElementById("offline");
  for (;;) {
    try {
      const shown = document.querySelector("main");
      const response = await fetch(offline.hidden ? "/?after=" + shown.dataset.version : "/");
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      const fresh = document.importNode(page.querySelector("main"), true);
      // With its pictures loaded first, the page neither blinks nor loses its place.
      await Promise.allSettled([...fresh.querySelectorAll("img")].map(loaded));
      shown.replaceWith(fresh);
      offline.hidden = true;
    } catch {
      offline.hidden = false;
      await new Promise((resume) => setTimeout(resume, 1000));
    }
  }
}

function loaded(image) {
  return image.complete || new Promise((done) => (image.onload = image.onerror = done));
}

follow();
