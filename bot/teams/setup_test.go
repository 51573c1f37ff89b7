package teams_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"image/png"
	"io/fs"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"dispatchbot/bot"
	"dispatchbot/bot/teams"
	"dispatchbot/internal/testkit"
	"dispatchbot/internal/testkit/standin"
)

func TestTheAppPackagePassesMicrosoftsSchema(t *testing.T) {
	t.Parallel()
	cfg := testkit.Config(t, map[string]string{"DISPATCHBOT_COMMAND_PREFIX": "ed-"})
	setup, err := teams.Setup(cfg, bot.SetupOptions{AppID: standin.TeamsApp})
	testkit.Must(t, err)
	archive, err := zip.NewReader(bytes.NewReader(setup.Package.Data), int64(len(setup.Package.Data)))
	testkit.Must(t, err)
	read := func(name string) *bytes.Reader {
		data, err := fs.ReadFile(archive, name)
		testkit.Must(t, err)
		return bytes.NewReader(data)
	}
	for name, size := range map[string]int{"color.png": 192, "outline.png": 32} {
		if icon, err := png.DecodeConfig(read(name)); err != nil || icon.Width != size || icon.Height != size {
			t.Errorf("%s is %d by %d: %v", name, icon.Width, icon.Height, err)
		}
	}
	manifest, err := jsonschema.UnmarshalJSON(read("manifest.json"))
	testkit.Must(t, err)
	testkit.Contains(t, fmt.Sprint(manifest), "ed-order", "ChannelMessage.Read.Group")

	const name = "data/teams/manifest/MicrosoftTeams.v1.29.schema.json"
	testkit.Shared(t, name)
	schema, err := standin.CompileShared(name)
	testkit.Must(t, err)
	testkit.Must(t, schema.Validate(manifest))
}
