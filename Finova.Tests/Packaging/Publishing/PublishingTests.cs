using System.Text.Json.Nodes;

namespace Finova.Tests.Packaging;

/// <summary>Each of these mistakes builds cleanly, runs locally and fails only in Azure.</summary>
public sealed class PublishingTests(PublishedApp app) : IClassFixture<PublishedApp>
{
    [Fact]
    public void The_app_has_the_hosts_files_and_no_route_prefix()
    {
        Assert.Equal("", (string)Read("host.json")["extensions"]["http"]["routePrefix"]);
        Assert.Equal("Finova.Functions.dll", (string)Read("worker.config.json")["description"]["defaultWorkerPath"]);
        Assert.True(File.Exists(Path.Combine(app.Folder, ".azurefunctions", "Microsoft.Azure.WebJobs.Extensions.DurableTask.dll")));
    }

    [Theory]
    [InlineData("httpTrigger"), InlineData("queueTrigger"), InlineData("timerTrigger")]
    [InlineData("orchestrationTrigger"), InlineData("activityTrigger")]
    public void The_function_metadata_has_a_trigger_of_type(string type) => Assert.NotEmpty(Triggers(type));

    [Fact]
    public void Nothing_local_is_published()
    {
        var files = Directory.GetFiles(app.Folder, "*", SearchOption.AllDirectories).Select(Path.GetFileName).ToList();
        Assert.Contains("Finova.Core.dll", files);
        Assert.All(files, file => Assert.DoesNotMatch(@"(?i)Finova\.(Local|Tests)|azurite|local\.settings", file));
        Assert.DoesNotContain("Finova.Local", Read("Finova.Functions.deps.json").ToJsonString());
    }

    [Fact]
    public void Every_queue_has_a_name_that_Azure_accepts() =>
        Assert.All(Triggers("queueTrigger"), queue =>
            Assert.Matches("^(?=.{3,63}$)[a-z0-9]+(-[a-z0-9]+)*$", (string)queue.Binding["queueName"]));

    [Fact]
    public void No_route_begins_with_a_word_that_the_host_reserves() =>
        Assert.All(Triggers("httpTrigger"), http =>
            Assert.DoesNotMatch("(?i)^/?(admin|runtime)", (string)http.Binding["route"] ?? http.Name));

    [Fact]
    public void The_catch_all_sorts_last_because_the_host_tries_routes_in_name_order()
    {
        var functions = Triggers("httpTrigger");
        var catchAll = Assert.Single(functions, http => (string)http.Binding["route"] is ['{', '*', ..]).Name;
        Assert.Equal(catchAll, functions.Select(http => http.Name).Max(StringComparer.Ordinal));
        Assert.Equal(catchAll, functions.Select(http => http.Name).Max(StringComparer.OrdinalIgnoreCase));
    }

    private List<(string Name, JsonNode Binding)> Triggers(string type) =>
    [
        .. from function in Read("functions.metadata").AsArray()
           from binding in function["bindings"].AsArray()
           where (string)binding["type"] == type
           select ((string)function["name"], binding),
    ];

    private JsonNode Read(string file) => JsonNode.Parse(File.ReadAllText(Path.Combine(app.Folder, file)));
}
