using System.Numerics;
using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Models;

namespace Csp.Symbolic.Output;

/// <summary>The fast Jacobian, where it is singular, and whether the manifold attracts.</summary>
internal static class ValiditySection
{
    private const int LargestMatrixWithZeros = 3;
    private const int MostEigenvaluesListed = 8;
    private const int Digits = 4;

    // The eigenvalues are found in doubles, so the sign of a real part below this share of the largest is not known.
    private const double Resolution = 1e-10;

    public static void Add(Document document)
    {
        var validity = document.Model.Validity;
        document.Section("Where the expansion holds");
        var limit = Notation.Of("#1 = 0", document.Small);
        document.Say($"The expansion starts from the critical manifold, where the fast motion is at rest for {limit}.");
        ModelSections.AddImplicitManifold(document);
        AddJacobian(document);
        if (validity.SingularSet.Count == 0)
        {
            document.Say($"It is nowhere singular. {Verdict(validity)}");
        }
        else
        {
            AddSingularSet(document);
            var excluded = validity.AssumptionsExcludeSingularSet ? "The assumptions exclude this. " : "";
            document.Say($"{excluded}{Verdict(validity)}");
        }

        ModelSections.AddConditions(document, "attracts", validity.Conditions, Relation.Positive);
        if (validity.Eigenvalues.Count > 0)
        {
            AddEigenvalues(document, validity.Eigenvalues);
        }
    }

    /// <summary>As a matrix, or by the names of its entries if formulas use those or many entries are zero.</summary>
    private static void AddJacobian(Document document)
    {
        var model = document.Model;
        var rows = model.Validity.FastJacobian;
        var letter = new Name(document.Letter(Letters.Jacobian));
        var meaning = model.Facts.IsStandard ? "" : ", which says how a small distance from it grows or decays,";
        var opening = $"On the critical manifold the fast Jacobian{meaning}";
        var hasZeros = rows.Any(row => row.Any(entry => entry.IsPlainlyZero));
        var isSparse = hasZeros && rows.Count > LargestMatrixWithZeros;
        if (rows.Count > 1 && !model.IsCompact && !isSparse)
        {
            document.Say($"{opening} is");
            var entries = rows.Select(row => row.Select(entry => (IReadOnlyList<Formula>)[entry]).ToList());
            document.Add(new MatrixEquation("jacobian", letter, [.. entries], IsExact: true));
            return;
        }

        var others = hasZeros ? " that are not zero" : "";
        document.Say(
            rows.Count == 1
                ? Prose.Of($"{opening} is")
                : $"{opening} has rows and columns for {Prose.List(model.Fast)}. Its entries{others} are"
        );
        var labels = new Labels(model.Equations, model.Facts.Split);
        foreach (var (i, row) in rows.Index())
        {
            foreach (var (j, entry) in row.Index().Where(entry => !entry.Item.IsPlainlyZero))
            {
                var name = labels.Jacobian(i, j).Label;
                var label = rows.Count == 1 ? "jacobian" : $"jacobian-{i + 1}-{j + 1}";
                document.Add(new Equation(label, LabelNotation.Of(name), [new(entry)]) { Name = name });
            }
        }
    }

    private static void AddSingularSet(Document document)
    {
        var validity = document.Model.Validity;
        var isOne = validity.SingularSet.Count == 1;
        var where = isOne ? "where" : "where one of these holds:";
        document.Say(
            validity.AssumptionsExcludeSingularSet
                ? $"It is singular only {where}"
                : $"It is singular, so that the manifold can fold or branch and the expansion fails, {where}"
        );
        var letter = document.Model.IsCompact ? Letters.Free(document.Names, ["D", "Delta"]) : null;
        foreach (var (i, factor) in validity.SingularSet.Index())
        {
            var name = letter is null ? null : new Label(LabelKind.Other, letter).Indexed(isOne ? "" : $"{i + 1}");
            document.Add(new Condition($"singular-{i + 1}", factor, Relation.Zero) { Family = name });
        }
    }

    private static string Verdict(Validity validity) =>
        validity.Attraction switch
        {
            Attraction.Attracting => "The manifold attracts.",
            Attraction.Conditional => "The manifold attracts where",
            Attraction.Repelling =>
                "The manifold does not attract, so nearby solutions do not follow these series forward in time.",
            Attraction.Elliptic =>
                "The manifold does not attract: it is elliptic, which means that a pair of its fast eigenvalues is "
                    + "imaginary. So these series are only formal.",
            _ => "Whether the manifold attracts is undecided, "
                + "because some Routh-Hurwitz conditions are too large to form."
                + (validity.Conditions.Count > 0 ? " It can do so only where" : ""),
        };

    /// <param name="document">The document.</param>
    /// <param name="eigenvalues">By falling real part.</param>
    private static void AddEigenvalues(Document document, IReadOnlyList<Complex> eigenvalues)
    {
        var highest = eigenvalues[0].Real;
        var verdict = highest < 0 ? ", so the manifold attracts there" : ", so the manifold does not attract there";
        var isClear = Math.Abs(highest) > Resolution * eigenvalues.Max(value => value.Magnitude);
        var values =
            eigenvalues.Count <= MostEigenvaluesListed
                ? Prose.Of(
                    $"the eigenvalues {Prose.List(eigenvalues.Where(value => value.Imaginary >= 0).Select(Pair))}"
                )
                : $"{eigenvalues.Count} eigenvalues with real parts "
                    + $"from {Rounded(eigenvalues[^1].Real)} to {Rounded(highest)}";
        document.Say(
            $"At the point of the manifold that the model's values give, the fast Jacobian has {values}"
                + $"{(isClear ? verdict : "")}."
        );
    }

    /// <summary>A real number, or a complex one with its conjugate.</summary>
    private static Notation Pair(Complex value) =>
        value.Imaginary == 0
            ? Rounded(value.Real)
            : new("#1 +/- #2i", @"#1 \pm #2\,\mathrm{i}", Rounded(value.Real), Rounded(value.Imaginary));

    private static Notation Rounded(double value) => NumberNotation.Of(value, Digits);
}
