import { hash } from 'node:crypto';
import { basename } from 'node:path';
import { limits } from './limits.js';

export function sha256(content: string | Uint8Array): string {
  return hash('sha256', content);
}

/** `assets/main.css` becomes `assets/main.HASH.css`. The server recognises such names and marks them immutable. */
export function hashedPath(path: string, content: string | Uint8Array): string {
  return path.replace(/(\.[^./]+)?$/, (extension) => `.${sha256(content).slice(0, 10)}${extension}`);
}

/** The end of a file's name, which is not hidden and leaves room for a hash and the suffix. */
export function assetName(file: string, suffix = ''): string {
  const characters = [...basename(file).normalize('NFC').replace(/^\.+/, '').replaceAll('\\', '-')].slice(-60);
  while (Buffer.byteLength(`${characters.join('')}.0123456789${suffix}`) > limits.nameBytes) characters.shift();
  return characters.join('');
}
