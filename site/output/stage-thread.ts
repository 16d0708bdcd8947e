import { parentPort } from 'node:worker_threads';
import { type Answer, type StagedFile, stageFile } from './stage.js';

const answer = (...message: Answer): void => parentPort!.postMessage(message);

parentPort!.on('message', ([id, file]: [number, StagedFile]) => {
  stageFile(file).then(
    () => answer(id),
    (error: Error) => answer(id, { error, fields: { ...error } }),
  );
});
// No file has this id. It says that the thread is ready.
answer(0);
