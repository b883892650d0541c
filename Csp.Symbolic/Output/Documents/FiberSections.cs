using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;

namespace Csp.Symbolic;

public sealed partial class FastFibers
{
    internal override void Describe(Document document) => FiberSections.Add(document, this);
}

/// <summary>The document of the fast fibers.</summary>
internal static class FiberSections
{
    public static void Add(Document document, FastFibers result)
    {
        var model = result.Model;
        var distances = Prose.List(model.Fast.Select(z => DistanceDefinition(document, z)));
        document.Section("Fast fibers");
        ModelSections.AddConventions(document);
        AddMeaning(document);
        var noun = model.Fast.Count == 1 ? "distance" : "distances";
        Prose opening =
            $"Let {distances} be the {noun} from the slow manifold. "
            + $"Each fiber is named by {ValuesOf(model.Slow)} at its base point.";
        if (result.Slopes is not null)
        {
            AddSlopes(document, opening, result.Slopes);
        }

        if (result.Tangents is not null)
        {
            AddTangents(document, opening, result.Tangents);
        }

        AddNormals(document, result.Normals);

        var u = ModelSections.Distance(document);
        var rate = new Name(document.Letter("R", "Omega", "rho"));
        document.Section("Fast rate", 2);
        var decay = Notation.Of("#1' = #2", u, new Product([rate, u]));
        document.Say($"In fast time a small distance from the manifold obeys {decay}, with");
        document.Add(
            new MatrixEquation("fast-rate", rate, result.FastRate) { Family = new(LabelKind.Other, rate.Text) }
        );
        if (result.BasePoint is not null)
        {
            AddBasePoint(document, result.BasePoint);
        }
    }

    /// <summary>Says what a fiber and its base point are, unless the document has said it.</summary>
    public static void AddMeaning(Document document)
    {
        if (document.IsNew(Topic.Fibers))
        {
            document.Say(
                "Where the slow manifold attracts, each solution near it approaches one solution on it. "
                    + "A fast fiber is a set of points whose solutions approach the same one. "
                    + "Its base point is where it meets the manifold."
            );
        }
    }

    /// <summary>"the value of s", or "the values of s and u".</summary>
    public static Prose ValuesOf(IReadOnlyList<string> names) =>
        $"the {(names.Count == 1 ? "value" : "values")} of {Prose.List(names)}";

    /// <summary>The value of a variable at the base point.</summary>
    public static Notation AtBase(string variable) => new("#1_base", @"#1^{\ast}", new Name(variable));

    private static Notation DistanceDefinition(Document document, string z) =>
        Notation.Of(
            "#1 = #2 - #3",
            ModelSections.Distance(document, z),
            new Name(z),
            ModelSections.Manifold(document, z)
        );

    private static void AddSlopes(
        Document document,
        Prose opening,
        IReadOnlyDictionary<string, IReadOnlyDictionary<string, Expansion>> slopes
    )
    {
        var hasOneFast = document.Model.Fast.Count == 1;
        document.Say($"{opening} Its {(hasOneFast && slopes.Count == 1 ? "slope there is" : "slopes there are")}");
        var family = new Label(LabelKind.Other, document.Letter("S", "sigma", "Sigma"));
        foreach (var (y, row) in slopes)
        {
            foreach (var (z, series) in row)
            {
                var slope = hasOneFast
                    ? ModelSections.Derivative(new Name(y), new Name(z))
                    : new("d#1/d#2", @"\frac{\partial #1}{\partial #2}", new Name(y), new Name(z));
                var name = family.Indexed(slopes.Count > 1 ? y : "", hasOneFast ? "" : z);
                document.Add(new SeriesEquation($"slope-{y}-{z}", slope, series) { Family = name });
            }
        }
    }

    private static void AddTangents(
        Document document,
        Prose opening,
        IReadOnlyDictionary<string, IReadOnlyDictionary<string, Expansion>> tangents
    )
    {
        var hasOneFast = document.Model.Fast.Count == 1;
        var letter = document.Letter("T", "V", "Theta");
        document.Say(
            $"{opening} In the components {ModelSections.State(document)}, "
                + $"the tangent along which {(hasOneFast ? "the" : "each")} distance grows by one is"
        );
        foreach (var (z, tangent) in tangents)
        {
            var left = ModelSections.Indexed(letter, hasOneFast ? null : z, null);
            document.Add(
                new MatrixEquation("tangent-" + z, left, [.. tangent.Values.Select(entry => new[] { entry })])
                {
                    Family = new Label(LabelKind.Other, letter).Indexed(hasOneFast ? "" : z),
                }
            );
        }
    }

    private static void AddNormals(
        Document document,
        IReadOnlyDictionary<string, IReadOnlyDictionary<string, Expansion>> normals
    )
    {
        var hasOneSlow = document.Model.Slow.Count == 1;
        var letter = document.Letter("N", "n", "nu");
        var slow = Prose.List(document.Model.Slow);
        var state = ModelSections.State(document);
        document.Section("Normals", 2);
        document.Say(
            hasOneSlow
                ? Prose.Of(
                    $"The normal is perpendicular to the fiber. Its product with a small step from the manifold is "
                        + $"the change of {slow} at the base point. In the components {state} it is"
                )
                : $"The normals are perpendicular to the fiber. Their products with a small step from the manifold "
                    + $"are the changes of {slow} at the base point. In the components {state} they are"
        );
        foreach (var (y, row) in normals)
        {
            var left = ModelSections.Indexed(letter, hasOneSlow ? null : y, null);
            document.Add(
                new MatrixEquation("normal-" + y, left, [row.Values.ToList()])
                {
                    Family = new Label(LabelKind.Other, letter).Indexed(hasOneSlow ? "" : y),
                }
            );
        }
    }

    /// <summary>The product of the powers of the distances in one term.</summary>
    private static Notation Monomial(Document document, FiberTerm term)
    {
        var factors = new List<Notation>();
        foreach (var (z, power) in document.Model.Fast.Zip(term.Powers))
        {
            if (power > 0)
            {
                var distance = ModelSections.Distance(document, z);
                factors.Add(power == 1 ? distance : new($"#1^{power}", $"#1^{{{power}}}", distance));
            }
        }

        return factors.Aggregate((product, factor) => new("#1*#2", "#1 #2", product, factor));
    }

    private static void AddBasePoint(Document document, IReadOnlyDictionary<string, IReadOnlyList<FiberTerm>> map)
    {
        var model = document.Model;
        var letter = document.Letter("phi", "chi", "Phi");
        var degree = map.Values.First().Max(term => term.Powers.Sum());

        // Powers of two digits would run together.
        var separator = degree > 9 ? "," : "";
        Notation Coefficient(string y, FiberTerm term) =>
            ModelSections.Indexed(letter, map.Count > 1 ? y : null, string.Join(separator, term.Powers));

        document.Section("Curved fibers", 2);
        document.Say("A point near the manifold lies on the fiber whose base point has");
        var u = ModelSections.Distance(document);
        var remainder = new Notation($"+ O(|#1|^{degree + 1})", $@"+ \mathcal{{O}}(|#1|^{{{degree + 1}}})", u);
        foreach (var (y, terms) in map)
        {
            var sum = terms.Select(term => new Term(null, Coefficient(y, term), Monomial(document, term)));
            document.Add(new Equation("base-" + y, AtBase(y), [Term.Of(new Name(y)), .. sum]) { Ending = remainder });
        }

        document.Say($"where the coefficients are taken at {ValuesOf(model.Slow)} at the point itself,");
        foreach (var (y, terms) in map)
        {
            foreach (var term in terms)
            {
                document.Add(
                    new SeriesEquation(
                        $"base-{y}-{string.Join('-', term.Powers)}",
                        Coefficient(y, term),
                        term.Coefficient
                    )
                    {
                        Family = new Label(LabelKind.Other, letter).Indexed(
                            map.Count > 1 ? y : "",
                            string.Join(separator, term.Powers)
                        ),
                    }
                );
            }
        }
    }
}
