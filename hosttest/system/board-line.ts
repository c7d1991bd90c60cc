/** Opens a line of the simulated bus, whose times are the world's uptime, for a board whose uptime began later. */
export function openBoardLine(bus, world, boardClock, listener) {
  const start = world.uptime() - boardClock.uptime();
  return bus.openLine({
    received: (bytes, count, at) => listener.received(bytes, count, at - start),
    fault: (fault, at) => listener.fault(fault, at - start),
    lost: (reason) => listener.lost(reason),
  });
}
