name: surgemax
