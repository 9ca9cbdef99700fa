// node bundle.cjs ENTRY PROFILE OUTPUT: a release build, with the settings of a new app.
const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const { runBuild } = require('metro');

const [entry, profile, out] = process.argv.slice(2);

const config = mergeConfig(getDefaultConfig(__dirname), {
  watchFolders: [__dirname],
  cacheStores: [],
  reporter: { update() {} },
  resolver: { useWatchman: false },
});

runBuild(config, { entry, out, platform: 'android', unstable_transformProfile: profile });
