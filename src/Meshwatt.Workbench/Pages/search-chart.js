// The best cost and the bound of a run's searches against time. The server sets data-search: a list of points for each search, and any baseline's cost.
const plain = text => text.replace(/[&<>]/g, c => `&#${c.charCodeAt(0)};`);

function trace(searches, field, name, line, symbol) {
  const points = searches.flatMap(search => [...search.filter(point => point[field] !== null), null]);
  return {
    name, mode: 'lines+markers', line: { ...line, shape: 'hv', width: 2 },
    x: points.map(point => point?.seconds), y: points.map(point => point?.[field]), text: points.map(point => plain(point?.stage ?? '')),
    marker: { symbol, size: points.map((_, i) => (points[i + 1] === null ? 9 : 0)), line: { width: 2, color: line.color }, opacity: 1 },
    hovertemplate: `${name} %{y:,.0f}<br>%{text}, %{x} s<extra></extra>`,
  };
}

// A first plan can cost a thousand times the last, and would flatten all that follows.
function range(searches, baseline) {
  const figures = points => points.flatMap(point => [point.cost, point.bound, baseline]).filter(value => value !== null);
  const [all, last] = [figures(searches.flat()), figures(searches.map(search => search.at(-1)))];
  const room = Math.max(...last.map(Math.abs)) / 4;
  const [low, high] = [Math.max(Math.min(...all), Math.min(...last) - room), Math.min(Math.max(...all), Math.max(...last) + room)];
  const margin = Math.max((high - low) / 12, room / 100, 3);
  return [low - margin, high + margin];
}

customElements.define('search-chart', class extends HTMLElement {
  static observedAttributes = ['data-search'];

  connectedCallback() { this.draw(); }

  attributeChangedCallback() { this.draw(); }

  disconnectedCallback() { Plotly.purge(this); }

  draw() {
    if (!this.isConnected || !this.dataset.search) return;
    const { searches, baseline } = JSON.parse(this.dataset.search);
    const times = searches.flat().map(point => point.seconds);
    const level = baseline === null ? [] : [{ name: 'Baseline', mode: 'lines', x: [0, Math.max(...times)], y: [baseline, baseline], line: { color: '#566573', dash: 'dot', width: 1.5 }, hovertemplate: 'Baseline %{y:,.0f}<extra></extra>' }];
    const axis = { fixedrange: true, ticklen: 4, ticks: 'outside', tickcolor: '#fff', automargin: true, gridcolor: '#dde3e8', zeroline: false };
    Plotly.react(this, [trace(searches, 'cost', 'Best cost', { color: '#0f6b62' }, 'circle'), trace(searches, 'bound', 'Bound', { color: '#9a6200', dash: 'dash' }, 'line-ew'), ...level], {
      height: 300, margin: { t: 30, r: 10, b: 40, l: 10 }, font: { family: getComputedStyle(this).fontFamily, color: '#17232e' },
      showlegend: true, legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom' },
      xaxis: { ...axis, title: { text: 'Seconds' }, rangemode: 'tozero' }, yaxis: { ...axis, range: range(searches, baseline), tickformat: ',.0f' },
    }, { displayModeBar: false, responsive: true });
  }
});
