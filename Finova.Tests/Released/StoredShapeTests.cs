using System.Text;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;

namespace Finova.Tests.Released;

/// <summary>A property's name is its stored name, so a rename would lose a value without a word.</summary>
public sealed class StoredShapeTests
{
    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void No_stored_property_or_choice_is_renamed_retyped_or_gone(string version) =>
        Assert.Empty(File.ReadLines(Release.PathOf(version, "shapes.txt")).Except(StoredKinds.Shapes()));

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void Every_row_blob_and_message_is_read_and_written_again_with_nothing_lost(string version)
    {
        var storage = Release.Read(version).Storage;
        // A receipt holds a copy of another kind of row.
        var rows = storage.Rows.Where(row => row.Properties.ContainsKey("Json") && !row.Properties["RowKey"].StartsWith("receipt:"))
            .Select(row => (StoredKinds.OfRow(row.Table["Finova".Length..], row.Properties["RowKey"]), Json: row.Properties["Json"]));
        var blobs = storage.Blobs.Where(blob => StoredKinds.All.ContainsKey(blob.Container))
            .Select(blob => (StoredKinds.All[blob.Container], blob.Text));
        var messages = storage.Messages.Where(message => StoredKinds.All.ContainsKey(message.Queue))
            .Select(message => (StoredKinds.All[message.Queue], Encoding.UTF8.GetString(Convert.FromBase64String(message.Text))));

        Assert.All([rows, blobs, messages], Assert.NotEmpty);
        foreach (var (type, json) in rows.Concat(blobs).Concat(messages))
        {
            var read = typeof(Stored).GetMethod(nameof(Stored.Parse)).MakeGenericMethod(type).Invoke(null, [json]);
            var again = (string)typeof(Stored).GetMethod(nameof(Stored.Json)).MakeGenericMethod(type).Invoke(null, [read]);

            // Release 0.1 wrote out the scopes of a user's role, and never read them.
            Assert.Empty(JsonFacts.Of(JsonNode.Parse(json), type.Name).Where(fact => !fact.StartsWith("User.scopes"))
                .Except(JsonFacts.Of(JsonNode.Parse(again), type.Name)));
        }
    }
}
