from fstlearn.context.plain_crf import Field as Field
