// Draws the country under the tiles, so that the map reads with no internet.

document.addEventListener("map:ready", async ({ detail: map }) => {
  const options = JSON.parse(document.getElementById("map-options").textContent);
  // Leaflet's own words are in English only.
  const { zoomIn, zoomOut, close } = options.words;
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  map.attributionControl.setPrefix("Leaflet");
  map.on("popupopen", ({ popup }) => {
    popup.getElement().querySelector(".leaflet-popup-close-button").ariaLabel = close;
  });

  const underTiles = Number(getComputedStyle(map.getPane("tilePane")).zIndex) - 20;
  map.createPane("outline").style.zIndex = underTiles;
  map.createPane("towns").style.zIndex = underTiles + 10;

  const towns = options.towns.map(([name, latitude, longitude]) => {
    const label = Object.assign(document.createElement("span"), { textContent: name });
    return L.marker([latitude, longitude], {
      icon: L.divIcon({ className: "town", html: label, iconSize: [0, 0] }),
      pane: "towns",
      interactive: false,
      keyboard: false,
    });
  });
  const showTowns = () => {
    const shown = map.getZoom() < 6.5 ? 4 : towns.length;
    towns.forEach((town, index) => (index < shown ? town.addTo(map) : town.remove()));
  };
  map.on("zoomend", showTowns);
  showTowns();

  const response = await fetch(options.outline);
  L.geoJSON(await response.json(), {
    pane: "outline",
    interactive: false,
    attribution: "Natural Earth",
    style: ({ properties }) => ({
      color: properties.home ? "#626a6e" : "#c4c8cb",
      weight: 1,
      fillColor: properties.home ? "#fdfcf7" : "#ebebe8",
      fillOpacity: 1,
    }),
  }).addTo(map);
});
