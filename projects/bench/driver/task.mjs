/** Runs one of the page's tasks in a new profile, after a smaller one that warms the code up. */
export async function runTask(lab, { task, warmUp, count, build }) {
  const profile = await lab.profile('tasks', build);
  const tab = await profile.openTab();
  await tab.ask(task, warmUp);
  const result = await tab.ask(task, count);
  await profile.close();
  return result;
}
