package org.latentpanel.models;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.latentpanel.data.source.Columns;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;

/**
 * A model on offer.
 *
 * @param name the value of --model
 * @param options those that it reads; any other is refused
 * @param defaults its own, for options that models share
 * @param parser reads the options, and finds their terms among a table's columns
 */
public record Model(
        String name,
        List<Option<?>> options,
        Map<Option<?>, String> defaults,
        BiFunction<Settings, Columns, Specification> parser) {}
