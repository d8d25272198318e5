const SIZES = [1000, 10_000];

export const section = 'outbox';

/** Delivering queued creates to a server on loopback, with a list resource open, by store size. */
export async function measure(lab) {
  const run = {};
  for (const size of SIZES) {
    const profile = await lab.diskProfile('tasks');
    run[size] = await (await profile.openTab()).ask('timeDelivery', size);
    await profile.close();
  }
  return run;
}

export function targets() {
  return SIZES.map((size) => ({
    label: `Delivering over bare \`HttpClient\`, ${size.toLocaleString('en')} rows`,
    atMost: 2,
    samples: (run) => run[size].map(({ queued, bare }) => queued / bare),
  }));
}
