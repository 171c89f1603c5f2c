// One WebSocket and no negotiation before it, so that a balancer in front of the nodes needs no sticky sessions.
const webSockets = 1;
Blazor.start({
  circuit: { configureSignalR: builder => builder.withUrl("/_blazor", { skipNegotiation: true, transport: webSockets }).configureLogging("warning") },
});
