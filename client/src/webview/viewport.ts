// Pans and zooms a picture inside an SVG element: drag to pan, wheel to zoom about the pointer.
import type { Size } from '../../../shared/graph/svg';

const MIN_SCALE = 0.1;
const MAX_SCALE = 4;
/** Text below this scale cannot be read, so a picture that needs less is shown in part until the user asks to fit it. */
const LEGIBLE_SCALE = 0.6;
/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;

export class Viewport {
  private x = 0;
  private y = 0;
  private scale = 1;
  private size: Size = { width: 0, height: 0 };
  private focus?: DOMRect;
  /** Once the user has moved the picture, updates and resizes leave it where it is. */
  private moved = false;

  constructor(private readonly canvas: Element, private readonly picture: Element) {
    canvas.addEventListener('wheel', (event) => {
      const { deltaY, clientX, clientY } = event as WheelEvent;
      const { left, top } = canvas.getBoundingClientRect();
      event.preventDefault();
      this.zoom(Math.exp(-deltaY / 500), clientX - left, clientY - top);
    }, { passive: false });
    canvas.addEventListener('pointerdown', (event) => this.drag(event as PointerEvent));
    new ResizeObserver(() => this.settle()).observe(canvas);
  }

  /** `focus` is the part to keep in sight. `fresh`: this is another graph, not an update of the last. */
  show(size: Size, focus: DOMRect | undefined, fresh: boolean): void {
    this.size = size;
    this.focus = focus;
    if (fresh) this.moved = false;
    this.settle();
  }

  fit(): void {
    this.moved = true;
    this.frame(MIN_SCALE);
  }

  zoom(factor: number, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2): void {
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, this.scale * factor));
    this.moved = true;
    this.place(x - ((x - this.x) * scale) / this.scale, y - ((y - this.y) * scale) / this.scale, scale);
  }

  private settle(): void {
    if (!this.moved) this.frame(LEGIBLE_SCALE);
  }

  private frame(smallest: number): void {
    const { clientWidth, clientHeight } = this.canvas;
    const { width, height } = this.size;
    if (width === 0 || clientWidth === 0) return;
    const scale = Math.max(smallest, Math.min(1, clientWidth / width, clientHeight / height));
    const align = (room: number, extent: number, centre: number): number =>
      (extent * scale <= room ? (room - extent * scale) / 2 : Math.min(0, Math.max(room - extent * scale, room / 2 - centre * scale)));
    const { x, y, width: focusWidth, height: focusHeight } = this.focus ?? new DOMRect();
    this.place(align(clientWidth, width, x + focusWidth / 2), align(clientHeight, height, y + focusHeight / 2), scale);
  }

  private drag(press: PointerEvent): void {
    const { x, y } = this;
    const listening = new AbortController();
    const { signal } = listening;
    window.addEventListener('pointermove', ({ clientX, clientY }) => {
      const [across, down] = [clientX - press.clientX, clientY - press.clientY];
      if (!this.canvas.hasPointerCapture(press.pointerId) && Math.hypot(across, down) < DRAG_PIXELS) return;
      // With the pointer captured, the click that ends the drag goes to the canvas and not to a node.
      this.canvas.setPointerCapture(press.pointerId);
      this.moved = true;
      this.place(x + across, y + down, this.scale);
    }, { signal });
    for (const end of ['pointerup', 'pointercancel']) window.addEventListener(end, () => listening.abort(), { signal });
  }

  private place(x: number, y: number, scale: number): void {
    Object.assign(this, { x, y, scale });
    this.picture.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
  }
}
