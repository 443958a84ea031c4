"use strict";

// Plays one event from above. The view follows the ego, and keeps its direction at the peak.
function setUp(event) {
  const frames = JSON.parse(event.querySelector("script").textContent);
  const [canvas, button, slider, label, series, cursor] = [
    "canvas", "button", "input", "output", ".series", ".cursor",
  ].map((selector) => event.querySelector(selector));
  const pen = canvas.getContext("2d");
  const peak = Math.max(frames.findIndex((frame) => frame.time >= 0), 0);
  const [start, end] = [frames[0].time, frames.at(-1).time];
  const heading = frames[peak].ego[2];
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];

  // Wide enough for the ego and the cause at the peak, and centred between them.
  const ego = frames[peak].ego;
  const cause = frames[peak].objects.find((box) => box[5] % 2 === 1) ?? ego;
  const [dx, dy] = [cause[0] - ego[0], cause[1] - ego[1]];
  const [ahead, left] = [dx * cos + dy * sin, dy * cos - dx * sin];
  const metres = Math.max(50, 1.2 * Math.abs(ahead) + 25, 1.7 * Math.abs(left) + 25);
  const scale = canvas.width / metres;

  function drawBox([x, y, angle, length, width, , ...corners], colour, filled) {
    pen.save();
    pen.translate(x, y);
    pen.rotate(angle);
    pen.fillStyle = pen.strokeStyle = colour;
    pen.lineWidth = 3 / scale;
    pen.setLineDash([6 / scale, 5 / scale]);
    pen.beginPath();
    if (!corners.length) pen.rect(-length / 2, -width / 2, length, width);
    for (let i = 0; i < corners.length; i += 2) pen.lineTo(corners[i], corners[i + 1]);
    pen.closePath();
    if (filled) pen.fill();
    // A thin outline has no area to fill.
    if (filled && corners.length) pen.setLineDash([]);
    if (!filled || corners.length) pen.stroke();
    pen.restore();
  }

  function draw(index) {
    const frame = frames[index];
    const [x, y] = frame.ego;
    pen.resetTransform();
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.fillStyle = "#555";
    pen.font = "24px sans-serif";
    pen.fillText("grid 10 m", 14, canvas.height - 16);
    pen.translate(canvas.width / 2, canvas.height / 2);
    pen.scale(scale, -scale);
    pen.translate(-ahead / 2, -left / 2);
    pen.rotate(-heading);
    pen.translate(-x, -y);

    pen.save();
    pen.rotate(heading);
    const [u, v] = [x * cos + y * sin, y * cos - x * sin].map((c) => 10 * Math.round(c / 10));
    const reach = 10 * Math.ceil(metres / 10);
    pen.beginPath();
    for (let step = -reach; step <= reach; step += 10) {
      pen.moveTo(u + step, v - reach);
      pen.lineTo(u + step, v + reach);
      pen.moveTo(u - reach, v + step);
      pen.lineTo(u + reach, v + step);
    }
    pen.strokeStyle = "#e0e0e0";
    pen.lineWidth = 2 / scale;
    pen.stroke();
    pen.restore();

    drawBox(frame.ego, "#1a1a1a", true);
    for (const box of frame.objects) {
      drawBox(box, ["#56b4e9", "#d55e00", "#555", "#d55e00"][box[5]], box[5] < 2);
    }
    slider.value = index;
    label.textContent = `${frame.time >= 0 ? "+" : ""}${frame.time.toFixed(1)} s`;
    const [from, to] = [Number(series.dataset.from), Number(series.dataset.to)];
    const share = (frame.time - start) / Math.max(end - start, 0.1);
    cursor.style.left = `${100 * (from + share * (to - from))}%`;
  }

  let timer = null;
  function pause() {
    clearTimeout(timer);
    timer = null;
    button.textContent = "Play";
  }
  function play(index) {
    draw(index);
    if (index + 1 === frames.length) return pause();
    button.textContent = "Pause";
    timer = setTimeout(play, 1000 * (frames[index + 1].time - frames[index].time), index + 1);
  }
  button.addEventListener("click", () => {
    const at = Number(slider.value);
    if (timer !== null) pause();
    else play(at === peak || at + 1 === frames.length ? 0 : at);
  });
  slider.max = frames.length - 1;
  slider.addEventListener("input", () => {
    pause();
    draw(Number(slider.value));
  });
  addEventListener("beforeprint", () => {
    pause();
    draw(peak);
  });
  draw(peak);
}

document.querySelectorAll(".event:has(canvas)").forEach(setUp);
