import { expose } from 'comlink';
import { Judge } from './Judge.js';

expose(new Judge());
