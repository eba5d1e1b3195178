/** Node, as it is. Unlike a hook, an environment outlasts a test file, so it can close what the files share. */
export default {
  name: 'shared-browser',
  viteEnvironment: 'ssr',
  setup(global) {
    global.closeAfterLastFile = [];
    return {
      async teardown() {
        for (const thing of global.closeAfterLastFile.reverse()) await thing.close();
      },
    };
  },
};
