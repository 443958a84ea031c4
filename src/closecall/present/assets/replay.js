"use strict";

const INK = { ego: "#1a1a1a", cause: "#d55e00", other: "#56b4e9", aside: "#555555", point: "#6a1b9a" };

// Draws one event from above. The view follows the ego, and keeps its direction at the event.
function birdsEye(canvas, { frames, point }, peak) {
  const pen = canvas.getContext("2d");
  const [egoX, egoY, heading] = frames[peak].ego;
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const causeIn = (frame) => frame.objects.find((box) => box[5] === 1) ?? frame.objects.find((box) => box[5] === 3);
  const paths = [[frames.map((frame) => frame.ego), INK.ego], [frames.map(causeIn), INK.cause]];

  // Wide enough for the ego, the cause and the point of conflict, and centred on them.
  const seen = [[egoX, egoY], causeIn(frames[peak]), point].filter(Boolean).map(([x, y]) => [
    (x - egoX) * cos + (y - egoY) * sin, (y - egoY) * cos - (x - egoX) * sin,
  ]);
  const [[ahead, along], [left, across]] = [0, 1].map((axis) => {
    const [low, high] = [Math.min, Math.max].map((end) => end(...seen.map((each) => each[axis])));
    return [(low + high) / 2, high - low];
  });
  const metres = Math.max(45, 1.2 * along + 25, 1.8 * across + 25);
  const scale = canvas.width / metres;

  function stroke(colour, width, dash, points) {
    pen.strokeStyle = colour;
    pen.lineWidth = width / scale;
    pen.setLineDash(dash.map((each) => each / scale));
    pen.beginPath();
    points.forEach((each, i) => each && pen[points[i - 1] ? "lineTo" : "moveTo"](each[0], each[1]));
    pen.stroke();
  }

  function drawBox([x, y, angle, length, width, , ...corners], colour, filled) {
    pen.save();
    pen.translate(x, y);
    pen.rotate(angle);
    pen.fillStyle = pen.strokeStyle = colour;
    pen.lineWidth = 3 / scale;
    pen.setLineDash(filled ? [] : [6 / scale, 5 / scale]);
    pen.beginPath();
    if (!corners.length) pen.rect(-length / 2, -width / 2, length, width);
    for (let i = 0; i < corners.length; i += 2) pen.lineTo(corners[i], corners[i + 1]);
    pen.closePath();
    if (filled) pen.fill();
    // A thin outline has no area to fill.
    if (!filled || corners.length) pen.stroke();
    pen.restore();
  }

  return (index) => {
    const frame = frames[index];
    const [x, y] = frame.ego;
    pen.resetTransform();
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.fillStyle = "#555";
    pen.font = "24px sans-serif";
    pen.fillText("grid 10 m", 14, canvas.height - 16);
    pen.translate(canvas.width / 2, canvas.height / 2);
    pen.scale(scale, -scale);
    pen.translate(-ahead, -left);
    pen.rotate(-heading);
    pen.translate(-x, -y);

    pen.save();
    pen.rotate(heading);
    const [u, v] = [x * cos + y * sin, y * cos - x * sin].map((c) => 10 * Math.round(c / 10));
    const reach = 10 * Math.ceil(metres / 10);
    for (let step = -reach; step <= reach; step += 10) {
      stroke("#e0e0e0", 2, [], [[u + step, v - reach], [u + step, v + reach], null, [u - reach, v + step], [u + reach, v + step]]);
    }
    pen.restore();

    for (const [path, colour] of paths) {
      stroke(colour, 3, [], path.slice(0, index + 1));
      stroke(colour, 3, [3, 8], path.slice(index));
    }
    drawBox(frame.ego, INK.ego, true);
    for (const box of frame.objects) {
      drawBox(box, [INK.other, INK.cause, INK.aside, INK.cause][box[5]], box[5] < 2);
    }
    if (point) {
      const [[a, b], r] = [point, 13 / scale];
      const cross = [[a - r, b - r], [a + r, b + r], null, [a - r, b + r], [a + r, b - r]];
      stroke("white", 11, [], cross);
      stroke(INK.point, 6, [], cross);
    }
  };
}

// Plays the open event. The cursor over its time series moves the replay, and moves with it.
const player = (() => {
  const [box, button, readings, pictures] = ["player", "play", "readings", "pictures"].map((id) => document.getElementById(id));
  const [canvas, slider, label, chart, cursor] = ["canvas", "input", "output", "#series div", ".cursor"].map((each) => box.querySelector(each));
  const MARGIN = { l: 44, r: 8, t: 16, b: 38 };
  let [scene, peak, paint, timer] = [null, 0, null, null];
  const signed = (time) => `${time < -0.05 ? "-" : "+"}${Math.abs(time).toFixed(1)} s`;
  const span = () => [scene.frames[0].time, Math.max(scene.frames.at(-1).time, scene.frames[0].time + 0.1)];

  function drawSeries() {
    const x = scene.frames.map((frame) => frame.time);
    const count = scene.series.length;
    const layout = {
      height: 60 + Math.max(58 * count, 200), margin: { ...MARGIN, autoexpand: false }, hovermode: false, annotations: [],
      xaxis: { range: span(), title: { text: "seconds from the event" }, anchor: `y${count}`.replace(/^y1$/, "y"), automargin: false },
    };
    const styles = {
      whole: { mode: "lines", line: { color: INK.ego, width: 1.5 } },
      limit: { mode: "lines", line: { color: INK.aside, width: 1.5, dash: "dash" } },
      cause: { mode: "markers", marker: { color: INK.cause, size: 4 } },
    };
    const data = scene.series.flatMap((panel, index) => {
      const [name, top] = [index ? index + 1 : "", 1 - index / count];
      const range = panel.top ? { range: [-0.05 * panel.top, 1.08 * panel.top] } : { rangemode: "tozero" };
      layout[`yaxis${name}`] = { domain: [1 - (index + 1) / count, top - (index ? 0.25 / count : 0)], nticks: 3, automargin: false, ...range };
      layout.annotations.push({
        text: panel.label, showarrow: false, x: 0, xref: "paper", xanchor: "left", y: layout[`yaxis${name}`].domain[1], yref: "paper", yanchor: "bottom", borderpad: 0, font: { size: 11 },
      });
      return Object.keys(styles).filter((key) => panel[key]).map((key) => ({ x, y: panel[key], yaxis: `y${name}`, showlegend: false, ...styles[key] }));
    });
    plot(chart, { data, layout });
  }

  function draw(index) {
    const { time } = scene.frames[index];
    const [start, end] = span();
    paint(index);
    slider.value = index;
    slider.setAttribute("aria-valuetext", (label.textContent = signed(time)));
    cursor.style.left = `calc(${MARGIN.l}px + (100% - ${MARGIN.l + MARGIN.r}px) * ${(time - start) / (end - start)})`;
    const value = (each) => (each === null ? "none" : Number(each.toPrecision(3)));
    readings.textContent = `At ${signed(time)}, black / vermilion: ${scene.series
      .map((panel) => `${panel.label} ${value(panel.whole[index])} / ${value(panel.cause[index])}`).join("; ")}.`;
  }

  function pause() {
    clearTimeout(timer);
    timer = null;
    button.textContent = "Play";
  }

  function play(index) {
    draw(index);
    if (index + 1 === scene.frames.length) return pause();
    button.textContent = "Pause";
    timer = setTimeout(play, 1000 * (scene.frames[index + 1].time - scene.frames[index].time), index + 1);
  }

  const nearest = (time) => {
    const apart = scene.frames.map((frame) => Math.abs(frame.time - time));
    return apart.indexOf(Math.min(...apart));
  };
  button.addEventListener("click", () => {
    const at = Number(slider.value);
    if (timer !== null) pause();
    else play(at === peak || at + 1 === scene.frames.length ? 0 : at);
  });
  slider.addEventListener("input", () => {
    pause();
    draw(Number(slider.value));
  });
  for (const name of ["pointermove", "pointerdown"]) {
    chart.addEventListener(name, (pointer) => {
      if (timer !== null) return;
      const [{ left, width }, [start, end]] = [chart.getBoundingClientRect(), span()];
      draw(nearest(start + ((end - start) * (pointer.clientX - left - MARGIN.l)) / (width - MARGIN.l - MARGIN.r)));
    });
  }
  addEventListener("beforeprint", () => {
    pause();
    if (!box.hidden) draw(peak);
  });
  box.hidden = true;

  return {
    show(next) {
      pause();
      scene = next;
      pictures.replaceChildren(...(scene?.pictures ?? []).map(([time, data]) => {
        const [figure, image, caption] = ["figure", "img", "figcaption"].map((tag) => document.createElement(tag));
        image.src = `data:image/jpeg;base64,${data}`;
        image.alt = caption.textContent = `The camera at ${signed(time)}`;
        figure.append(image, caption);
        return figure;
      }));
      box.hidden = !scene?.frames.length;
      if (box.hidden) return;
      peak = nearest(0);
      paint = birdsEye(canvas, scene, peak);
      slider.max = scene.frames.length - 1;
      drawSeries();
      draw(peak);
    },
  };
})();
