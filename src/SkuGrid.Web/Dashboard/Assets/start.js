// One WebSocket and no negotiation before it, so that a balancer in front of the nodes needs no sticky sessions.
const webSockets = 1;
Blazor.start({
  circuit: { configureSignalR: builder => builder.withUrl("/_blazor", { skipNegotiation: true, transport: webSockets }).configureLogging("warning") },
});

// A server that has restarted no longer knows this page.
document.getElementById("components-reconnect-modal").addEventListener("components-reconnect-state-changed", ({ detail: { state } }) => {
  if (state === "hide")
    document.getElementById("blazor-error-ui").style.display = "none";
  if (state === "rejected" || state === "resume-failed")
    location.reload();
});
