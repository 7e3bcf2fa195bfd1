import { startWine, stopWine } from '../../scripts/windows/wine.ts';
import { Screen } from '../native/screen.ts';

/** A prefix has one desktop, so all tests share one screen. */
export default async function setUp() {
  const screen = await Screen.start(1280, 720);
  const tearDown = () => {
    stopWine();
    return screen.close();
  };
  Object.assign(process.env, screen.env);
  try {
    startWine();
  } catch (error) {
    await tearDown();
    throw error;
  }
  return tearDown;
}
