// Keeps a pin on the map and the two coordinate fields in step.

document.addEventListener("map:ready", ({ detail: map }) => {
  const fields = ["id_latitude", "id_longitude"].map((id) => document.getElementById(id));
  const pin = L.marker([0, 0], { draggable: true, keyboard: false, alt: "" });

  function place({ lat, lng }) {
    [fields[0].value, fields[1].value] = [lat.toFixed(6), lng.toFixed(6)];
    pin.setLatLng([lat, lng]).addTo(map);
  }

  function followFields() {
    const [lat, lng] = fields.map((field) => parseFloat(field.value.replace(",", ".")));
    if (!(Math.abs(lat) <= 85 && Math.abs(lng) <= 180)) return;
    pin.setLatLng([lat, lng]).addTo(map);
    map.panInside([lat, lng], { padding: [50, 50] });
  }

  map.on("click", (event) => place(event.latlng));
  pin.on("dragend", () => place(pin.getLatLng()));
  fields.forEach((field) => field.addEventListener("change", followFields));
  followFields();
});
