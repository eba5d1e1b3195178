import {
  JITTER_PLACES,
  LIBRARY_STATES,
  MOST_FIGHTS,
  type Diagnosis,
  type PageFight,
  type Status,
} from '../../doctor/protocol.js';

/* A page can answer anything. These keep only the fields that we know, of the right type and of bounded size. */

const LONGEST_TEXT = 240;
const MOST_SIGNS = 20;
const DEEPEST = 40;
const CAUSES = ['precision', 'coplanar', 'jitter'] as const;

const nonsense = () => new Error('The page gave an answer that makes no sense, so it was not examined.');

function fields(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) throw nonsense();
  return value as Record<string, unknown>;
}

function number(value: unknown): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw nonsense();
  return value;
}

const share = (value: unknown) => Math.min(Math.max(number(value), 0), 1);

function oneOf<T>(value: unknown, choices: readonly T[]): T {
  if (!choices.includes(value as T)) throw nonsense();
  return value as T;
}

function list(value: unknown, most: number): unknown[] {
  if (!Array.isArray(value)) throw nonsense();
  return value.slice(0, most);
}

/** `scrub` takes the address's keys out of a text. */
export class Answers {
  constructor(private readonly scrub: (text: string) => string) {}

  text(value: unknown): string {
    if (typeof value !== 'string') throw nonsense();
    return this.scrub(value).slice(0, LONGEST_TEXT);
  }

  status(value: unknown): Status {
    const { canvas, canvases, signs, isLost, isAsked } = fields(value);
    const own = canvas === null ? null : fields(canvas);
    return {
      canvas: own && { label: this.text(own.label), area: number(own.area), draws: number(own.draws) },
      canvases: number(canvases),
      signs: list(signs, MOST_SIGNS).filter((sign) => typeof sign === 'string'),
      isLost: isLost === true,
      isAsked: isAsked === true,
    };
  }

  diagnosis(value: unknown): Diagnosis {
    const given = fields(value);
    return {
      fights: list(given.fights, MOST_FIGHTS).map((fight) => this.fight(fight)),
      pairs: number(given.pairs),
      share: share(given.share),
      near: number(given.near),
      far: number(given.far),
      nearest: number(given.nearest),
      farthest: number(given.farthest),
      isPerspective: given.isPerspective === true,
      hasPlanes: given.hasPlanes === true,
      isLogarithmic: given.isLogarithmic === true,
      library: oneOf(given.library, LIBRARY_STATES),
      views: number(given.views),
      viewsLeft: number(given.viewsLeft),
      skipped: list(given.skipped, MOST_FIGHTS).map((name) => this.text(name)),
    };
  }

  shares(value: unknown): (number | null)[] {
    return list(value, MOST_FIGHTS).map((each) => (each === null ? null : share(each)));
  }

  private fight(value: unknown): PageFight {
    const given = fields(value);
    const jitter = given.jitter === null ? null : fields(given.jitter);
    const place = given.toLower === null ? null : fields(given.toLower);
    return {
      objects: list(given.objects, 2).map((name) => this.text(name)),
      gap: number(given.gap),
      distance: number(given.distance),
      cause: oneOf(given.cause, CAUSES),
      share: share(given.share),
      step: number(given.step),
      jitter: jitter && {
        where: oneOf(jitter.where, JITTER_PLACES),
        size: number(jitter.size),
        pixels: number(jitter.pixels),
        storedStep: number(jitter.storedStep),
      },
      toLower: place && { name: this.text(place.name), path: list(place.path, DEEPEST).map(number) },
    };
  }
}
