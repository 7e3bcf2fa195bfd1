/** The angle from straight ahead to each loudspeaker, for a listener `distance` from the midpoint of the two. */
export const speakerAngleDegrees = (spacing: number, distance: number): number =>
  (Math.atan2(spacing / 2, distance) * 180) / Math.PI;
