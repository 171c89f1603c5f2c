using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using PublicApiGenerator;

namespace SkuGrid.Tests;

/// <summary>What programs are written against is committed, so that a change to it shows in review.</summary>
public class ListingTests
{
    [Theory]
    [InlineData("SkuGrid.Inventory")]
    [InlineData("SkuGrid.Contracts")]
    public void A_library_has_the_public_api_of_its_listing(string name)
    {
        var options = new ApiGeneratorOptions
        {
            IncludeAssemblyAttributes = false,
            DenyNamespacePrefixes = ["OrleansCodeGen"],
        };
        Compare(name + ".txt", Assembly.Load(name).GeneratePublicApi(options));
    }

    [Fact]
    public async Task A_node_serves_the_openapi_document_of_its_listing()
    {
        using var work = new Workspace();
        using Node node = await new Node(work.Store).Ready();
        JsonObject document = JsonObject.Create(await node.Get("/openapi/v1.json"));
        document.Remove("servers");
        Compare("openapi.json", document.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
    }

    [Fact]
    public void The_stored_forms_have_the_keys_of_their_listing() =>
        Compare("stored-forms.txt", Storage.StoredFormTests.ListingOfKeys());

    private static void Compare(string file, string text)
    {
        string path = Workspace.InRepository("api/" + file);
        string actual = text.ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (File.Exists(path) && File.ReadAllText(path) == actual)
            return;

        File.WriteAllText(path + ".new", actual);
        Assert.Fail(
            $"{path} differs from {file}.new beside it. "
                + "If every program written against the first still works, replace it with the second."
        );
    }
}
