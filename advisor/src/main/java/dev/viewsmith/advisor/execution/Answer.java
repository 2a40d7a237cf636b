package dev.viewsmith.advisor.execution;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One query's result.
 *
 * @param remark why it was not answered from a view or a summary, or a warning on an answer from a
 *     sample
 * @param maxErrors for an approximate answer, a bound on the error of each row's last column
 */
public record Answer(
    Rewrite query,
    @Nullable String remark,
    List<String> columns,
    List<List<@Nullable Object>> rows,
    List<@Nullable Double> maxErrors) {}
