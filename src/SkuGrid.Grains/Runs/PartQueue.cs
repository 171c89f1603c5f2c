namespace SkuGrid.Grains;

/// <summary>
/// Deals parts out to nodes. A part goes to its home node, where its SKU grains may still be in memory. A node that has
/// nothing left to do takes over parts of others.
/// </summary>
/// <param name="count">The parts are numbered from 0 up to this.</param>
internal sealed class PartQueue<TNode>(int count)
    where TNode : notnull
{
    // While one part waits for the store, the others use the processors.
    private const int PartsOnEachNode = 3;

    private readonly SortedSet<int> waiting = [.. Enumerable.Range(0, count)];
    private readonly Dictionary<int, TNode> running = [];

    public bool IsEmpty => waiting.Count + running.Count == 0;

    /// <summary>Starts as many parts as there is room for.</summary>
    /// <param name="nodes">All that are active, always in the same order.</param>
    /// <param name="isResting">Whether a node is to be given nothing for now.</param>
    public List<(int Part, TNode Node)> Deal(IReadOnlyList<TNode> nodes, Predicate<TNode> isResting)
    {
        List<(int Part, TNode Node)> dealt = [];
        void Start(IEnumerable<int> parts, TNode node)
        {
            foreach (int part in parts.ToArray())
            {
                waiting.Remove(part);
                running.Add(part, node);
                dealt.Add((part, node));
            }
        }

        (int Place, TNode Node)[] willing = [.. nodes.Index().Where(each => !isResting(each.Item))];
        foreach ((int place, TNode node) in willing)
        {
            IEnumerable<int> own = waiting.Where(part => part % nodes.Count == place);
            Start(own.Take(PartsOnEachNode - RunningOn(node)), node);
        }

        foreach ((_, TNode idle) in willing.Where(each => RunningOn(each.Node) == 0))
            Start(waiting.Reverse().Take(1), idle);

        return dealt;
    }

    public void Finish(int part) => running.Remove(part);

    public void PutBack(int part)
    {
        running.Remove(part);
        waiting.Add(part);
    }

    private int RunningOn(TNode node) => running.Values.Count(each => each.Equals(node));
}
