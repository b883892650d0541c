using CsCheck;
using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;
using static Csp.Symbolic.Tests.Input.Importing;
using static Csp.Symbolic.Tests.Input.Reading;

namespace Csp.Symbolic.Tests.Input;

public class ReactionSchemeTests
{
    private const string Enzyme = "E + S <-> C; k1, km1\nC -> E + P; eps*k2\n";

    [TestCase(Enzyme + "over S")]
    [TestCase("S + E ⇌ C → P + E; k1, km1, ε k2.")]
    public void KeepsTheSubstrateAndTheComplex(string text)
    {
        var model = Read(text);
        Assert.Multiple(() =>
        {
            Assert.That(
                Equations(model).Replace("S*E", "E*S"),
                Is.EqualTo("S' = -k1*E*S + km1*C; C' = k1*E*S - km1*C - eps*k2*C")
            );
            Assert.That(Show(model.Eliminated), Is.EqualTo("E = E0 - C, P = S0 - S - C"));
            Assert.That(Show(model.Totals), Is.EqualTo("E0 = E + C, S0 = S + C + P"));
            Assert.That(model.Definitions.Select(definition => definition.Target.Text), Is.EqualTo(new[] { "E", "P" }));
        });
    }

    [TestCase("over S\nfast E", "C = E0 - E, P = S0 - E0 + E - S", "E0 = E + C, S0 = S + C + P")]
    [TestCase("slow P", "E = E0 - C, S = S0 - C - P", "E0 = E + C, S0 = S + C + P")]
    [TestCase("slow S, C, P", "E = E0 - C", "E0 = E + C")]
    [TestCase("fast E, C", "E = E0 - C, P = S0 - S - C", "E0 = E + C, S0 = S + C + P")]
    [TestCase("parameters k1, km1, k2, S", "E = E0 - C", "E0 = E + C")]
    [TestCase("x' = E0", "E = E_total - C, P = S0 - S - C", "E_total = E + C, S0 = S + C + P")]
    public void ChoosesWhatToEliminateFromTheOtherLines(string lines, string eliminated, string totals)
    {
        var model = Read(Enzyme + lines);
        Assert.That((Show(model.Eliminated), Show(model.Totals)), Is.EqualTo((eliminated, totals)));
    }

    [Test]
    public void GivesTheRapidEquilibriumFlowAndItsCorrection()
    {
        var model = Model.Parse(Enzyme + "over S");
        var flow = SlowManifold.Of(model, 1).Flow["S"];

        // (S + C)' = -k2*C in slow time gives f0*(1 + h0') = -k2*h0 and f1*(1 + h0') = -k2*h1 - f0*h1', where h1 =
        // f0/(k1*S + km1).
        const string K = "(k1*S + km1)",
            D = $"(k1*km1*E0 + {K}^2)",
            F0 = $"(-k1*k2*E0*S*{K}/{D})";
        const string H1 = $"({F0}/{K})",
            H1Slope = $"({H1}*(1/S - 2*k1*{K}/{D}))";
        Assert.That(flow[0], Is.EqualTo(model.ParseFormula(F0)));
        Assert.That(flow[1], Is.EqualTo(model.ParseFormula($"-(k2*{H1} + {F0}*{H1Slope})*{K}^2/{D}")));
    }

    [Test]
    public void GivesTheRatesOfMassActionAndOfRateLaws() =>
        AssertRates(
            """
            2A <-> B; 3, 5
            -> A; 7
            B + K -> K + 0.5 X; 11
            X -> 0; rate = X/(1 + X)
            A + A + X -> ; 13
            values A = 2, B = 3, X = 4, K = 10
            """,
            "model.csp",
            null,
            ("A", (-2 * 3 * 4) + (2 * 5 * 3) + 7 - (2 * 13 * 4 * 4)),
            ("B", (3 * 4) - (5 * 3) - (11 * 3 * 10)),
            ("X", (0.5 * 11 * 3 * 10) - 0.8 - (13 * 4 * 4))
        );

    [Test]
    public void PutsStartingValuesIntoTheTotals() =>
        AssertRates(
            "2A <-> B; 3, 5\nover A\nvalues A = 2, B = 7",
            "model.csp",
            null,
            ("A", (-2 * 3 * 4) + (2 * 5 * 7))
        );

    [TestCase("A = 3, B = 0", "3")]
    [TestCase("A = 0, B = 7", "2*7")]
    [TestCase("A = 3, B = 7", "3 + 2*7")]
    [TestCase("A = 0, B = 0", "0")]
    public void LeavesZerosOutOfTheValueOfATotal(string values, string total) =>
        Assert.That(Read($"2A <-> B; 3, 5\nvalues {values}").Values[^1].Value.ToString(), Is.EqualTo(total));

    [Test]
    public void EveryLawIsConservedAndSolvedForItsSpecies()
    {
        var side = Gen.Int[0, 5].Array[1, 3].Select(members => string.Join(" + ", members.Select(i => "ABCDEF"[i])));
        Gen.Select(side, side, Gen.Int[1, 9])
            .Array[1, 4]
            .Where(steps => steps.All(step => step.Item1.Length != step.Item2.Length))
            .ForAll(steps =>
            {
                var model = Read(
                    string.Join("\n", steps.Select(step => $"{step.Item1} -> {step.Item2}; {step.Item3}"))
                );
                var state = "ABCDEF".ToDictionary(
                    name => $"{name}",
                    name => (Expression)new Number((name * name % 17) + 1)
                );
                double Sum(Expression total, Func<string, int> amount) =>
                    new StartingPoint(
                        [],
                        state.ToDictionary(e => e.Key, e => SyntaxTrees.Constant(amount(e.Key), null))
                    ).Evaluate(total);

                foreach (var (total, sum) in model.Totals)
                {
                    Assert.That(
                        steps.Select(step =>
                            Sum(sum, name => step.Item2.Count(name.Contains) - step.Item1.Count(name.Contains))
                        ),
                        Is.All.Zero
                    );
                }

                var point = new StartingPoint(
                    model.Totals.Select(total => new Definition(total.Target, [], total.Value)),
                    state
                );
                Assert.That(
                    model.Eliminated.Select(e => point.Evaluate(e.Value)),
                    Is.EqualTo(model.Eliminated.Select(e => point.Evaluate(e.Target))).Within(1e-9)
                );
                Assert.That(model.Equations, Has.Count.AtMost(steps.Length));
            });
    }

    [TestCase("Y -> E + P; k3\nY -> Ei; k4")]
    [TestCase("Y -> Ei; k4\nY -> E + P; k3")]
    [TestCase("Y -> Ei; k4\nY -> E + P; k3/(1 + P)")]
    public void MakingComplexesFastEliminatesTheirEnzyme(string ends)
    {
        var model = Read("E + S <-> X; k1, km1\nX -> Y; k2\n" + ends, new() { Fast = ["X,Y"] });
        Assert.That(
            model.Equations.Select(equation => equation.Variable.Text),
            Is.SupersetOf(new[] { "X", "Y", "Ei" })
        );
        Assert.That(Show(model.Eliminated), Does.StartWith("E = E0 - X - Y - Ei"));
    }

    [Test]
    public void WarnsOfAnEnzymeThatNoLawGives() =>
        Assert.That(Read(Enzyme + "-> E; s", new() { Fast = ["C"] }).Notes, Has.Some.Contains("free enzyme E"));

    [TestCase("A2 <-> 2A; k, m", "A2_0 is 2*A2 + A. With the others at zero it is 2*A2")]
    [TestCase("A + B -> ; k", "a difference")]
    [TestCase(Enzyme, "")]
    public void WarnsOfATotalThatIsNotWhatItsNameSuggests(string text, string warning) =>
        Assert.That(Read(text).Notes.SingleOrDefault(), warning == "" ? Is.Null : Does.Contain(warning));

    [Test]
    public void SaysWhenTheSlowSpeciesLeaveNoneToMakeFast()
    {
        const string Text = "E + S <-> C -> E + P; k1, km1, k2\n";
        var options = new ModelOptions { Fast = ["C"] };
        Assert.That(Refusal(Text + "slow E, S", options).Message, Does.Contain("Name fewer than 2"));
        Assert.That(Model.Parse(Text + "slow S", options).Fast, Is.EqualTo(new[] { "C" }));
    }

    [Test]
    public void HoldsANetworkToTheLimitOnVariables()
    {
        static string Chain(int steps) =>
            string.Concat(Enumerable.Range(0, steps).Select(i => $"A{i}x <-> A{i + 1}x; k{i}, m{i}\n"));

        Assert.That(Read(Chain(Limits.Variables)).Equations, Has.Count.EqualTo(Limits.Variables));
        Assert.That(Refusal(Chain(Limits.Variables + 1)), Is.TypeOf<LimitExceededException>());
    }

    [TestCase("A -> B", "no rate")]
    [TestCase("A <-> B; k", "2, not 1")]
    [TestCase("A -> B; 0,5", "decimal comma")]
    [TestCase("A -> B; k*A", "mass action would multiply")]
    [TestCase("A -> B; v\nlet v = k*A", "mass action would multiply")]
    [TestCase("A -> B, k", "semicolon")]
    [TestCase("A -> B; k = 1", "expected an operator")]
    [TestCase("2E1 -> B; k", "coefficient and a species")]
    [TestCase("-> ; k", "no species")]
    [TestCase("A -> B -> C; rate = A", "one arrow")]
    [TestCase("A -> B; k\nA' = 1", "has an equation")]
    [TestCase("A -> B; k\nvalues B = 1", "A has no value")]
    [TestCase("A -> B; k\nvalues A = 1, B = 1, A0 = 2", "both have values")]
    public void RefusesWithTheCause(string text, string cause) => Assert.That(Refusal(text).Cause, Does.Contain(cause));
}
