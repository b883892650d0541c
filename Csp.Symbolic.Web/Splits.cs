namespace Csp.Symbolic.Web;

/// <summary>The options that <c>scales</c> and <c>small</c> tell their reader to give to <c>manifold</c>.</summary>
internal static class Splits
{
    public static IEnumerable<IReadOnlyList<string>> In(Outcome outcome) =>
        outcome switch
        {
            TimeScales scales => scales.Suggestions.Select(split => split.Arguments),
            SmallParameters search => search.Cases.Select(found => Of(found, search)),
            _ => [],
        };

    private static List<string> Of(SmallCase found, SmallParameters search)
    {
        var words = new List<string>();
        var scaled = found.Small.ToList();
        if (search.HasOwnSmall)
        {
            var own = search.Equations.Names.Eps.Name;
            var small = scaled.Contains(own) ? own : scaled[0];
            scaled.Remove(small);
            words.AddRange(["--small", small]);
        }

        if (scaled.Count > 0)
        {
            words.AddRange(["--scale", string.Join(',', scaled)]);
        }

        return words;
    }
}
