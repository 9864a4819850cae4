{
  "variables": {
    "packages": "libavformat libavcodec libavutil libswscale libswresample libhwy zlib",
    "loaded_on_demand": "libavfilter libass"
  },
  "targets": [
    {
      "target_name": "cutty",
      "sources": ["<!@(node -e \"import('./scripts/setup/units.js').then((units) => console.log(units.writeUnits().join(' ')))\")"],
      "include_dirs": ["native", "<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_ADDON_API_CPP_EXCEPTIONS_ALL"],
      "cflags!": ["-fno-exceptions"],
      "cflags_cc!": ["-fno-exceptions", "-fno-rtti", "-std=gnu++17"],
      "cflags_cc": [
        "-std=c++20",
        "-fvisibility=hidden",
        "-ffp-contract=off",
        "-fno-math-errno",
        "-Wno-missing-field-initializers",
        "-Wno-psabi",
        "-Wno-subobject-linkage",
        "<!@(pkg-config --cflags <(packages) <(loaded_on_demand))",
"<!@(echo $CUTTY_OUTPUT_FLAGS)"
      ],
      "libraries": ["<!@(pkg-config --libs <(packages))", "-ldl"]
    }
  ]
}
