from fstlearn.runtime.context.plain_crf import Field as Field
