import { NoBlending, NormalBlending, type Material } from 'three';

export const isBlended = ({ blending, transparent }: Material) =>
  blending !== NoBlending && (transparent || blending !== NormalBlending);
