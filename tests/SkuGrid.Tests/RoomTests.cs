using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Fluent;
using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace SkuGrid.Tests;

/// <summary>Each folder of the two pure projects is a room, and a room may use only those listed before it.</summary>
public sealed partial class RoomTests
{
    private const string TopFolder = "";

    private static readonly Dictionary<string, string[]> RoomsOf = new()
    {
        ["SkuGrid.Inventory"] =
        [
            "Numerics",
            "Demands",
            "Projections",
            "Policies",
            "Delays",
            "Ordering",
            "Joint",
            "Systems",
            "Fresh",
            "Simulations",
            "Lanes",
            "Reviews",
            "FillRates",
            "Exact",
            "Evaluation",
            "Backorders",
            "Families",
            "ContinuousReview",
            "Experiments",
            TopFolder,
        ],
        ["SkuGrid.Planning"] =
        [
            "Time",
            "Refusals",
            "Formats",
            "Items",
            "Sales",
            "Announcing",
            "Supply",
            "Booking",
            "Estimation",
            "Lifts",
            "Seasons",
            "Learning",
            "Forecasting",
            "Pooling",
            "Tunings",
            "Proposing",
            "Settling",
            "Explaining",
            "Purchasing",
            "Ticks",
            "Inputs",
            "Matching",
            "Doubting",
            "Intakes",
            "Backtests",
            "Reports",
            "Studies",
            "Solving",
            "Generating",
        ],
    };

    public static TheoryData<string> Projects => [.. RoomsOf.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_room_uses_only_the_rooms_before_it(string project) =>
        Assert.Empty(Trespasses(project, RoomsOf[project]));

    [Fact]
    public void Rooms_in_the_wrong_order_are_found_out()
    {
        List<string> trespasses = Trespasses("SkuGrid.Planning", ["Ticks", "Booking"]);

        Assert.Contains(trespasses, trespass => trespass.Contains("Ticks.Tick ") && trespass.Contains("BookStep"));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_folder_is_a_listed_room(string project) =>
        Assert.Equal(RoomsOf[project].Order(), FolderOfEachType(project).Values.Distinct().Order());

    // Users' programs name the public types, so those stay in the project's own namespace wherever their files lie.
    [Theory]
    [MemberData(nameof(Projects))]
    public void The_namespace_of_an_internal_type_follows_its_folder(string project)
    {
        TypeInfo[] types = [.. Assembly.Load(project).DefinedTypes.Where(type => !type.IsNested)];
        foreach ((string name, string folder) in FolderOfEachType(project))
        {
            TypeInfo type = Assert.Single(types, type => WithoutArity(type.Name) == name);
            string expected = type.IsPublic || folder == TopFolder ? project : $"{project}.{folder}";
            Assert.Equal($"{expected}.{type.Name}", type.FullName);
        }
    }

    private static List<string> Trespasses(string project, string[] rooms)
    {
        Architecture architecture = new ArchLoader().LoadAssembly(Assembly.Load(project)).Build();
        Dictionary<string, string> folders = FolderOfEachType(project);
        IType[] TypesIn(string[] some) =>
            [.. architecture.Types.Where(type => some.Contains(folders.GetValueOrDefault(OutermostName(type))))];

        List<string> trespasses = [];
        for (int room = 0; room < rooms.Length - 1; room++)
        {
            IType[] own = TypesIn([rooms[room]]);
            IType[] later = TypesIn(rooms[(room + 1)..]);
            var rule = ArchRuleDefinition.Types().That().Are(own).Should().NotDependOnAny(later);
            IEnumerable<EvaluationResult> failures = rule.Evaluate(architecture).Where(result => !result.Passed);
            trespasses.AddRange(failures.Select(failure => failure.Description));
        }

        return trespasses;
    }

    private static Dictionary<string, string> FolderOfEachType(string project)
    {
        string root = Workspace.InRepository("src/" + project);
        Dictionary<string, string> folders = [];
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string[] path = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar);
            string folder = path.Length > 1 ? path[0] : TopFolder;
            if (folder is "bin" or "obj")
                continue;

            foreach (Match declaration in TypeDeclaration().Matches(File.ReadAllText(file)))
                folders.Add(declaration.Groups["name"].Value, folder);
        }

        return folders;
    }

    // A nested type is named Namespace.Outer+Inner.
    private static string OutermostName(IType type) => WithoutArity(type.FullName.Split('+')[0].Split('.')[^1]);

    private static string WithoutArity(string name) => name.Split('`')[0];

    [GeneratedRegex(
        @"^(public|internal) ([a-z ]*(class|record|struct|interface|enum)|delegate \S+) (?<name>[A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex TypeDeclaration();
}
