// Gets a Chromium for the browser tests, unless there is one.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findChromium } from './chromium.js';

function run(command) {
  execSync(command, {
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
}

function installFromApt() {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return false;
  try {
    run('apt-get update -qq');
    run('apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core');
  } catch {
    return false;
  }
  return findChromium() !== undefined;
}

if (!findChromium() && !existsSync(chromium.executablePath()) && !installFromApt()) {
  run('npx playwright install chromium');
}
