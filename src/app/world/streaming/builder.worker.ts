import { expose } from 'comlink';
import { Builder } from './Builder.js';

expose(new Builder());
