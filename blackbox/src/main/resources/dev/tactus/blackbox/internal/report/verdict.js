// The parts that do not depend on the view: the verdict, the table of nodes and the run's properties.

function showVerdict(run) {
  const [ending, tone] = {
    clean: ['Clean stop', run.firstFault === null ? 'good' : 'warn'],
    faults: ['Faults', 'warn'],
    stuck: ['Stuck', 'bad'],
    unsafe: ['Unsafe', 'bad'],
    failed_to_start: ['Failed to start', 'bad'],
    emergency_stop: ['Emergency stop', 'bad'],
    died: ['Died', 'bad'],
    running: ['Running', 'live'],
  }[run.outcome];
  document.title = `${run.name}: Tactus blackbox report`;
  byId('ending').textContent = ending;
  byId('ending').classList.add(tone);
  byId('origin').textContent =
    `Tactus blackbox report · ${run.file} · started ${run.startedAt.replace('T', ' ').replace(/(\.\d+)?Z/, ' UTC')}`;
  byId('headline').textContent = run.headline;
  byId('findings').append(...run.findings.map(line => element('li', '', line)));
  byId('stack').textContent = run.stack.join('\n');
  byId('stack-box').hidden = run.stack.length === 0;
  byId('properties').append(...run.properties.map(([key, value]) =>
    element('tr', '', element('td', '', key), element('td', 'wide', value))));
}

function showNodes(nodes) {
  const time = (known, nanos, bad) => element('td', bad ? 'n bad' : 'n', known ? duration(nanos) : '–');
  const trouble = number => element('td', number > 0 ? 'n bad' : 'n', count(number));
  for (const node of nodes) {
    const ticked = node.ticks.all.length > 0;
    const health = [node.health, node.safe && 'safe', node.unsafe && 'unsafe', node.unendedSince !== null && 'in a tick']
      .filter(Boolean);
    byId('nodes').append(element('tr', '',
      named('td', 'name', node.name),
      named('td', 'name', node.lane),
      element('td', node.health === 'healthy' && !node.unsafe ? '' : 'bad', health.join(', ')),
      time(node.period > 0, node.period),
      element('td', 'n', count(node.lastTick)),
      trouble(node.misses),
      trouble(node.errors),
      time(ticked, node.mean),
      time(ticked, node.worst, node.budget > 0 && node.worst > node.budget),
      time(node.budget > 0, node.budget),
      time(ticked, node.worstLateness)));
  }
}
