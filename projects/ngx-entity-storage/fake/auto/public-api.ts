import { installFakeStorage } from 'ngx-entity-storage/fake';

const PROBE_KEY = '@nes/probe';

if (!localStorageWorks()) installFakeStorage();

function localStorageWorks(): boolean {
  try {
    localStorage.getItem(PROBE_KEY);
    // Storage that holds something may be full, which is not broken.
    if (!localStorage.length) {
      localStorage.setItem(PROBE_KEY, '');
      localStorage.removeItem(PROBE_KEY);
    }
    return true;
  } catch {
    // Storage that is missing, blocked or without its methods throws, which is the answer.
    return false;
  }
}
