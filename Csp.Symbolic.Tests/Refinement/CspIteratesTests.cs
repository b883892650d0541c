using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Tests.Refinement;

public class CspIteratesTests
{
    /// <summary>
    /// The jets near the manifold and the series at a general point are two rings, and must give the same iterates.
    /// </summary>
    [Test]
    public void GeneralMatricesOnTheManifoldsAreTheEvaluatedOnes([Values] CspVariant variant) =>
        GeneratedModels.Any.ForAll(
            text =>
            {
                var (model, options) = (Model.Parse(text), new CspOptions { Variant = variant });
                var (general, evaluated) = (
                    CspIterates.Of(model, 1, 2, true, options).Iterates[1],
                    CspIterates.Of(model, 2, 2, false, options).Iterates
                );
                void AssertAgree(Func<CspIterate, IReadOnlyList<IReadOnlyList<Expansion>>> matrix, int q)
                {
                    var onManifold = new Substitution(
                        model.System.Field,
                        model.System.Z.ToDictionary(z => z, z => model.Sum(evaluated[q].Psi[z.Name]))
                    );
                    var orders = matrix(general)
                        .SelectMany(row => row)
                        .Zip(matrix(evaluated[1]).SelectMany(row => row), (a, b) =>
                            model.FirstOrder(onManifold.Of(model.Sum(a)) - model.Sum(b), 2)
                        );
                    Assert.That(orders, Is.All.Null);
                }

                AssertAgree(iterate => iterate.A2, 0);
                AssertAgree(iterate => iterate.B1, 0);
                AssertAgree(iterate => iterate.A1, 1);
                AssertAgree(iterate => iterate.B2, 1);
                AssertAgree(iterate => iterate.Lambda, 2);
            },
            6
        );

    [Test]
    public void ALaggedFiberLiesOnThePreviousManifold()
    {
        // 5.37 at c = h₀.
        var model = Engine.Bundled("mmh");
        var a1 = CspIterates.Of(model, 1, options: new() { Lagged = true }).Iterates[1].A1;
        model.AssertAre(a1[1][0], "1", "-kappa*(s + kappa - lambda)/(s + kappa)^3", "0");
    }

    [Test]
    public void AGivenBasisHasTheInverseOfEquation323()
    {
        var model = Engine.Bundled("mmh");
        var first = CspIterates.Of(model, 0, 0, options: new() { Basis = "0, 2; 3, kappa" }).Iterates[0];
        model.AssertAre(first.B1[0].Concat(first.B2[0]).Select(entry => entry[0]), "-kappa/6", "1/3", "1/2", "0");
    }

    [TestCase("0, 1", "2 rows of 2")]
    [TestCase("1, 1; 1, 0", "its first column must be zero in the rows of the slow variables")]
    [TestCase("0, 1; 0, 1", "singular")]
    [TestCase("0, 1; s, 0", "constant")]
    [TestCase("0, 1; kapa, 0", "kappa")]
    public void ABadBasisIsRefused(string basis, string reason) =>
        Assert.That(
            () => CspIterates.Of(Engine.Bundled("mmh"), 1, options: new() { Basis = basis }),
            Throws.TypeOf<ModelException>().With.Message.Contains(reason)
        );

    [Test]
    public void ASystemOutOfStandardFormIsRefused() =>
        Assert.That(
            () => CspIterates.Of(Model.Parse("x' = y - x + eps\ny' = x - y"), 1),
            Throws.TypeOf<ModelException>().With.Message.Contains("standard form")
        );

    [Test]
    public void AnOverLineIsSetAsideWhereThereIsAStandardForm()
    {
        var result = CspIterates.Of(Engine.Bundled("fitzhugh-nagumo"), 0);
        Assert.That(result.Model.Slow, Is.EqualTo(new[] { "w" }));
        Assert.That(result.Model.Warnings, Has.Some.Contains("'over' line is ignored"));
    }
}
