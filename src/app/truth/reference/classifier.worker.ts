import { expose } from 'comlink';
import { PixelClassifier } from './PixelClassifier.js';

expose(new PixelClassifier());
