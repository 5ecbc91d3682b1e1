package org.latentpanel.models.likelihood;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.linalg.Belief;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.prediction.Forecaster;
import org.latentpanel.results.prediction.Outlook;
import org.latentpanel.results.prediction.Population;

/**
 * Forecasts a probability or a count. In each group the unit's effect has a normal prior, that of the group's units,
 * and a posterior by Laplace's approximation. So a unit that has only zeros still gets a chance of a one. The groups
 * are weighed by their shares and marginal likelihoods.
 *
 * @param dispersion the typical one of a count, towards which a unit's own is drawn
 * @param varying the share of units whose outcome varies. The fit sees only their effects, the middle of the
 *     distribution, whose standard deviation is about this share of the whole's.
 * @param critical the normal value for the intervals
 */
record LikelihoodForecaster(Likelihood form, Population population, double dispersion, double varying, double critical)
        implements Forecaster {
    private static final Belief FLAT = new Belief(Matrix.vector(0), Matrix.vector(400));
    private static final double LEAST_VARIANCE = 0.01;
    private static final double PRIOR_ROWS = 4;
    private static final int MOST_STEPS = 100;

    /** A unit in one group: the posterior of its effect and slopes, its log marginal likelihood and dispersion. */
    private record Posterior(Belief belief, double logLikelihood, double dispersion) {}

    @Override
    public Optional<Outlook> outlook(Series history, Slopes slopes) {
        if (history.length() == 0 && form.absorbs() && (population.units().isEmpty() || slopes != Slopes.GROUPS)) {
            return Optional.empty();
        }
        if (slopes != Slopes.GROUPS) {
            Posterior one = posterior(
                    history,
                    Belief.certain(slopes == Slopes.OWN ? own(history) : population.pooled()),
                    FLAT,
                    dispersion);
            return Optional.of(outlook(Belief.certain(one.belief.mean()), one.dispersion));
        }
        List<Posterior> first = inGroups(history, dispersion);
        double own = first.get(likeliest(logs(history, first))).dispersion;
        List<Posterior> all = form.family().isBinary() ? first : inGroups(history, own);
        return Optional.of(outlook(Belief.mixtureByLogs(logs(history, all), Lists.map(all, Posterior::belief)), own));
    }

    private Outlook outlook(Belief belief, double scale) {
        return new LikelihoodOutlook(
                form.family(), belief.mean(), Cholesky.of(belief.covariance()).upperFactor(), scale, critical);
    }

    private Matrix own(Series history) {
        Matrix own = population.pooled().times(1);
        Optional.of(history)
                .filter(series -> series.length() > 1 && form.varies(series))
                .map(series -> Maximum.own(form, series, population.pooled()))
                .filter(Maximum::exists)
                .ifPresent(found -> own.place(0, 0, found.coefficients().get(0)));
        return own;
    }

    private List<Posterior> inGroups(Series history, double scale) {
        return Lists.of(population.shares().length, k -> {
            Belief effect = population.units().isEmpty()
                    ? FLAT
                    : population.units().get(k).part(0, 1);
            return posterior(
                    history,
                    population.coefficients().get(k),
                    new Belief(
                            effect.mean(),
                            Matrix.vector(
                                    Math.max(LEAST_VARIANCE, effect.covariance().get(0)) / (varying * varying))),
                    scale);
        });
    }

    private double[] logs(Series history, List<Posterior> all) {
        return IntStream.range(0, all.size())
                .mapToDouble(k -> history.knownGroup() == Series.NO_GROUP
                        ? Math.log(population.shares()[k]) + all.get(k).logLikelihood
                        : k == history.knownGroup() ? 0 : Double.NEGATIVE_INFINITY)
                .toArray();
    }

    private static int likeliest(double[] logs) {
        return Assignment.toLikeliest(logs).group();
    }

    /** @param scale by which the log likelihood is divided */
    private Posterior posterior(Series history, Belief coefficients, Belief prior, double scale) {
        Family family = form.family();
        double[] y = history.outcome();
        double[] index = new Likelihood(family, false, form.grouped(), form.size(), false)
                .at(history, coefficients.mean())
                .index();
        double centre = prior.mean().get(0);
        double precision = 1 / prior.covariance().get(0);
        double effect = !form.absorbs()
                ? 0
                : y.length == 0
                        ? centre
                        : form.varies(history)
                                ? form.at(history, coefficients.mean()).index()[0] - index[0]
                                : -Vectors.sum(index) / y.length;
        double[] information = new double[y.length];
        for (int step = 0; form.absorbs() && step < MOST_STEPS; step++) {
            double gradient = precision * (centre - effect);
            for (int t = 0; t < y.length; t++) {
                double score = family.score(y[t], index[t] + effect);
                gradient += score / scale;
                information[t] = family.curvature(index[t] + effect, score) / scale;
            }
            double move = gradient / (precision + Vectors.sum(information));
            effect += Math.max(-1, Math.min(1, move));
            if (Math.abs(move) < 1e-9) {
                break;
            }
        }
        double curvature = precision + Vectors.sum(information);
        double log =
                form.absorbs() ? (Math.log(precision / curvature) - precision * Math.pow(effect - centre, 2)) / 2 : 0;
        double pearson = 0;
        for (int t = 0; t < y.length; t++) {
            log += family.logLikelihood(y[t], index[t] + effect) / scale;
            double mean = family.mean(index[t] + effect);
            pearson += (y[t] - mean) * (y[t] - mean) / Math.max(1e-6, mean);
        }
        Matrix moves = Matrix.cross(history.variables(1, 1 + form.size()), information)
                .times(1 / curvature)
                .transpose();
        return new Posterior(
                Belief.chained(
                        new Belief(Matrix.vector(effect), Matrix.vector(form.absorbs() ? 1 / curvature : 0)),
                        moves,
                        coefficients),
                log,
                family.isBinary() ? 1 : (pearson + PRIOR_ROWS * dispersion) / (Math.max(0, y.length - 1) + PRIOR_ROWS));
    }

    @Override
    public Map<String, Matrix> learn(List<Series> sample) {
        return population.saved(Lists.map(sample, series -> {
            List<Posterior> all = inGroups(series, dispersion);
            int group = likeliest(logs(series, all));
            return new Population.Unit(
                    group, Belief.certain(all.get(group).belief.mean()));
        }));
    }
}
