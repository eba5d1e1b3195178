/** Of the house and its site, in metres. Views need it before the house's own code is fetched. */
export const BLUEPRINT_RADIUS = 12;
