// Keeps the page current, and says loudly when it cannot.
"use strict";

const content = document.getElementById("content");
const banner = document.getElementById("stale");
const address = new URL(location.href);
address.searchParams.set("format", "events");

let source;
let heard = new Date();
let watchdog;

function warn(text) {
  banner.textContent = text;
  banner.hidden = false;
  document.body.classList.add("stale");
}

function lost() {
  const since = heard.toTimeString().slice(0, 5).replace(":", "");
  warn(`▲ CONNECTION LOST. This board is stale: its last update was at ${since}. Trying again…`);
}

function ended() {
  clearTimeout(watchdog);
  source.close();
  content.replaceChildren();
  warn("▲ THIS LINK HAS EXPIRED OR BEEN REVOKED. Type /dispatch board in chat for a new one.");
}

// A connection can die without an error, so silence counts as one.
function retryAfter(milliseconds) {
  clearTimeout(watchdog);
  watchdog = setTimeout(async () => {
    lost();
    const response = await fetch(location.href, { method: "HEAD", signal: AbortSignal.timeout(3000) }).catch(() => null);
    if (response?.status === 403) {
      ended();
    } else {
      connect();
    }
  }, milliseconds);
}

function alive() {
  heard = new Date();
  banner.hidden = true;
  document.body.classList.remove("stale");
  retryAfter(10000);
}

function connect() {
  source?.close();
  source = new EventSource(address);
  source.addEventListener("board", (event) => {
    content.innerHTML = event.data; // our own server's rendering, with all typed text escaped
    alive();
  });
  source.addEventListener("beat", alive);
  source.addEventListener("ended", ended);
  source.onerror = () => {
    source.close();
    lost();
    retryAfter(1000);
  };
  retryAfter(10000);
}

connect();
